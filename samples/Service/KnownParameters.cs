using Microsoft.Extensions.Primitives;

namespace UnitMf.ML.Service;

/// <summary>Refuses query parameters that binding would silently drop, or join into one id.</summary>
internal static class KnownParameters
{
    public static EndpointFilterDelegate Filter(EndpointFilterFactoryContext route, EndpointFilterDelegate next)
    {
        string[] names =
        [
            .. from parameter in route.MethodInfo.GetParameters()
               where parameter.ParameterType != typeof(HttpRequest)
                   && parameter.ParameterType != typeof(CancellationToken)
               select parameter.Name,
        ];
        string cure = names.Length == 0 ? "Put it in the JSON body" : $"Use {string.Join(", ", names)}";
        return context =>
        {
            foreach ((string name, StringValues values) in context.HttpContext.Request.Query)
            {
                Require.That(
                    names.Contains(name, StringComparer.OrdinalIgnoreCase),
                    $"This route has no query parameter '{name}'. {cure}.");
                Require.That(values.Count == 1, $"'{name}' is given more than once. Give one value.");
            }

            return next(context);
        };
    }
}
