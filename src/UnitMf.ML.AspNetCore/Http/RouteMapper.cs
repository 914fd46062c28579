using System.ComponentModel.DataAnnotations;
using System.Net.Mime;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace UnitMf.ML.AspNetCore;

/// <summary>Answers a checked request from a model, which has been asked about the request's date.</summary>
internal delegate TAnswer Answerer<in TRequest, out TAnswer>(
    UnitMfModelParameters model, TRequest request, CancellationToken cancellation);

/// <summary>
/// Turns answerers into endpoints. It needs no middleware and no setting of the app's, so the routes behave alike in
/// every app, and leave the app's other routes as they are.
/// </summary>
internal sealed class RouteMapper(RouteGroupBuilder group, ModelKeeper keeper, ModelMetrics metrics)
{
    /// <summary>Maps a GET, whose query string fills the parameters of a lambda that makes the request.</summary>
    public RouteHandlerBuilder Get<TRequest, TAnswer>(
        string path, string name, Answerer<TRequest, TAnswer> answerer, Delegate toRequest)
        where TRequest : class
        where TAnswer : Answer
    {
        QueryParameter[] parameters = Query.ParametersOf(toRequest);
        return Map(HttpMethods.Get, path, name, answerer, http =>
                new((TRequest)toRequest.DynamicInvoke(Query.Bind(http.Query, parameters))!))
            .WithMetadata(parameters);
    }

    /// <summary>Maps a POST of JSON. Any content type will do, since curl's default is that of a form.</summary>
    public RouteHandlerBuilder Post<TRequest, TAnswer>(string path, string name, Answerer<TRequest, TAnswer> answerer)
        where TRequest : class
        where TAnswer : Answer => Map(HttpMethods.Post, path, name, answerer, http =>
            {
                Query.Bind(http.Query, parameters: []);
                return JsonContracts.ReadBody<TRequest>(http);
            })
            .Accepts<TRequest>(MediaTypeNames.Application.Json, "*/*")
            .WithMetadata(new RequestSizeLimitAttribute(Limits.BodyBytes))
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge);

    public RouteHandlerBuilder Health(string path, string name)
    {
        group.MapMethods(path, [HttpMethods.Head], Report).ExcludeFromDescription();
        return WithName(group.MapGet(path, Report), path, name).Produces<HealthResponse>();

        IResult Report() => Results.Json(HealthResponse.Of(keeper.Status), JsonContracts.Options);
    }

    /// <summary>Names must be unique in an app, so under a prefix they start with it, as in staffing_Score.</summary>
    private static RouteHandlerBuilder WithName(RouteHandlerBuilder route, string path, string name)
    {
        route.Add(endpoint =>
        {
            string prefix = ((RouteEndpointBuilder)endpoint).RoutePattern.RawText![..^path.Length];
            string unique = string.Join('_', [.. prefix.Split('/', StringSplitOptions.RemoveEmptyEntries), name]);
            endpoint.Metadata.Add(new EndpointNameMetadata(unique));
        });
        return route;
    }

    private RouteHandlerBuilder Map<TRequest, TAnswer>(
        string method,
        string path,
        string name,
        Answerer<TRequest, TAnswer> answerer,
        Func<HttpRequest, ValueTask<TRequest>> read)
        where TRequest : class
        where TAnswer : Answer
    {
        return WithName(group.MapMethods(path, [method], Handle), path, name)
            .Produces<TAnswer>()
            .ProducesProblem(StatusCodes.Status400BadRequest);

        async Task<IResult> Handle(HttpRequest http, CancellationToken aborted)
        {
            try
            {
                TAnswer answer = Ask(answerer, await read(http), aborted);
                metrics.CountScores(
                    (http.HttpContext.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText, answer.ListFallbacks());
                return Results.Json(answer, JsonContracts.Options);
            }
            catch (BadHttpRequestException refusal)
            {
                return Results.Problem(refusal.Message, statusCode: refusal.StatusCode);
            }
        }
    }

    private TAnswer Ask<TRequest, TAnswer>(
        Answerer<TRequest, TAnswer> answerer, TRequest request, CancellationToken cancellation)
        where TRequest : class
        where TAnswer : Answer
    {
        try
        {
            Validator.ValidateObject(request, new ValidationContext(request), validateAllProperties: true);

            // Taken once, so that an answer never mixes two models.
            ServedModel served = keeper.Status.Model;
            UnitMfModelParameters model = served.At((request as DatedRequest)?.Date);
            return answerer(model, request, cancellation) with
            {
                Model = served.Version,
                Date = request is DatedRequest ? model.ForecastDate.AsUtc() : null,
            };
        }
        catch (Exception refusal) when (refusal is ValidationException or ArgumentException or NotSupportedException)
        {
            // The library's refusals name their cause and cure already.
            throw new BadHttpRequestException(refusal.Message, refusal);
        }
    }
}
