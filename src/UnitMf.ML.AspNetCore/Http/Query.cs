using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace UnitMf.ML.AspNetCore;

/// <summary>
/// Binds a query string to a lambda's parameters, of which those with a nullable type are optional. The framework's
/// binding would drop an unknown parameter, join a repeated one, read 1,5 as 15, and refuse without the cause.
/// </summary>
internal static class Query
{
    public static QueryParameter[] ParametersOf(Delegate lambda) =>
        Array.ConvertAll(lambda.Method.GetParameters(), parameter => new QueryParameter(parameter));

    /// <summary>Gets the parameters' values, in order.</summary>
    public static object?[] Bind(IQueryCollection query, QueryParameter[] parameters)
    {
        foreach ((string name, StringValues values) in query)
        {
            if (!Array.Exists(parameters, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                string cure = parameters is []
                    ? "Put it in the JSON body"
                    : $"Use {string.Join(", ", parameters.Select(known => known.Name))}";
                throw new BadHttpRequestException($"This route has no query parameter '{name}'. {cure}.");
            }

            Require.That(values.Count == 1, $"'{name}' is given more than once. Give one value.");
        }

        return Array.ConvertAll(parameters, parameter => parameter.Parse(query[parameter.Name]));
    }
}
