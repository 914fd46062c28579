using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using UnitMf.ML.AspNetCore;

namespace Microsoft.AspNetCore.Builder;

/// <summary>Adds the routes of UnitMf models to an app.</summary>
public static class UnitMfEndpointRouteBuilderExtensions
{
    /// <summary>
    /// Loads the model, and maps <c>/score</c>, <c>/interval</c>, <c>/explain</c>, <c>/recommend</c>,
    /// <c>/suggest</c>, <c>/assign</c> and <c>/health</c>. None of them changes anything.
    /// </summary>
    /// <param name="endpoints">The app, or a group that gives the routes a prefix.</param>
    /// <returns>The routes' group, which takes <c>RequireAuthorization</c> and <c>RequireRateLimiting</c>.</returns>
    /// <exception cref="InvalidOperationException">The model was not added with <c>AddUnitMf</c>.</exception>
    /// <exception cref="OptionsValidationException">An option is not valid.</exception>
    /// <exception cref="IOException">The zip cannot be read.</exception>
    /// <exception cref="InvalidDataException">The zip cannot be served; the message says why.</exception>
    public static RouteGroupBuilder MapUnitMf(this IEndpointRouteBuilder endpoints) =>
        endpoints.MapUnitMf(Options.DefaultName);

    /// <summary>Loads one of several models, and maps its routes. Give each model a prefix of its own.</summary>
    /// <param name="endpoints">The app, or a group that gives the routes a prefix.</param>
    /// <param name="name">The name that <c>AddUnitMf</c> was given.</param>
    /// <inheritdoc cref="MapUnitMf(IEndpointRouteBuilder)" path="/returns|/exception"/>
    public static RouteGroupBuilder MapUnitMf(this IEndpointRouteBuilder endpoints, string name)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(name);
        IServiceProvider services = endpoints.ServiceProvider;
        ModelKeeper keeper = services.GetKeyedService<ModelKeeper>(name) ?? throw new InvalidOperationException(
            name is ""
                ? "No model without a name has been added. Call Services.AddUnitMf first, or pass a model's name."
                : $"No model has the name '{name}'. Call Services.AddUnitMf with that name first.");
        RouteGroupBuilder group = endpoints.MapGroup("");
        Routes.Map(new RouteMapper(group, keeper, services.GetRequiredService<ServiceMetrics>().For(name)));
        return group;
    }
}
