using Microsoft.Extensions.Primitives;

namespace UnitMf.ML.Service;

/// <summary>Refuses query parameters that binding would silently drop, or join into one id.</summary>
internal sealed class KnownParameters(params string[] names) : IEndpointFilter
{
    public ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        foreach ((string name, StringValues values) in context.HttpContext.Request.Query)
        {
            if (!names.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                string cure = names.Length == 0 ? "Put it in the JSON body" : $"Use {string.Join(", ", names)}";
                throw new BadHttpRequestException($"This route has no query parameter '{name}'. {cure}.");
            }

            if (values.Count > 1)
            {
                throw new BadHttpRequestException($"'{name}' is given more than once. Give one value.");
            }
        }

        return next(context);
    }
}
