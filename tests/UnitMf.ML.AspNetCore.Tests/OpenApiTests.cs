using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>Real requests and answers, held to the document by a JSON Schema validator.</summary>
public sealed class OpenApiTests
{
    private static readonly (string Url, string? Body)[] s_requests =
    [
        ("/health", null),
        ("/score?user=u1&item=i1", null),
        ("/score", """{"pairs": [{"user": "u1", "item": "new"}]}"""),
        ("/interval?user=u1&item=i1&level=0.5&trials=3&longRun=false", null),
        ("/interval", """{"pairs": [{"user": "u1", "item": "i1", "trials": 3}], "level": 0.5, "longRun": false}"""),
        ("/explain?user=u1&item=i1", null),
        ("/explain?user=new&item=new", null),
        ("/recommend?user=u1&count=2&excludeSeen=true", null),
        ("/recommend", """{"item": "i1", "candidates": ["u1", "new"], "exclusions": ["u2"]}"""),
        ("/recommend?item=i1&rankBy=draw&seed=1&drawScale=1&level=0.5&date=2027-01-01&activeSince=2026-01-01", null),
        ("/recommend", """{"count": 1, "rankBy": "lowerBound", "date": "2027-01-01T00:00:00Z"}"""),
        ("/suggest?user=u1&count=2", null),
        ("/suggest", """{"item": "new", "costs": {"u1": 2.5}, "targets": ["u2"]}"""),
        ("/recommend/batch", """{"users": ["u1", "new"], "count": 2}"""),
        ("/assign", """{"places": {"i1": 30}, "fixedPairs": [{"user": "u1", "item": "i1"}]}"""),
        ("/assign", """{"places": {"i1": 1}, "itemsByUser": {"u1": 2}, "planOn": "lowerBound"}"""),
        ("/assign", """{"places": {"i1": 3}, "planOn": "draw", "unitsPerUser": 2, "findAlternatives": true}"""),
        ("/assign", """{"places": {}}""".PadRight(Limits.BodyBytes + 1)),
    ];

    [Theory, InlineData("SMF"), InlineData("EMF"), InlineData("Biases"), InlineData("dated")]
    public async Task Every_route_takes_and_gives_what_the_document_says(string method)
    {
        Zip? plain = Array.Find([Zip.Smf, Zip.Emf, Zip.Biases], each => each.Model.Method == method);
        Zip zip = plain ?? Ledger.DatedZip;
        await using RunningService service = await Documented(plain is null ? new Ledger(2000) : null).Run(zip.Bytes);
        JsonObject document = await service.Get<JsonObject>("/openapi/v1.json");
        ForbidOtherProperties(document["components"]);
        HashSet<JsonNode> untried = [.. document["paths"]!.AsObject().SelectMany(path => Children(path.Value))];

        foreach ((string url, string? body) in s_requests)
        {
            string[] parts = url.Split('?', '&');
            JsonNode operation = document["paths"]![parts[0]]![body is null ? "get" : "post"]!;
            using HttpResponseMessage response = await service.Send(url, body);

            Assert.Subset(
                Children(operation["parameters"]).Select(parameter => $"{parameter["name"]}").ToHashSet(),
                parts[1..].Select(parameter => parameter.Split('=')[0]).ToHashSet());
            if (body is not null)
            {
                AssertFits(body, operation["requestBody"], "application/json");
            }

            AssertFits(
                await response.Content.ReadAsStringAsync(),
                operation["responses"]![$"{(int)response.StatusCode}"],
                response.Content.Headers.ContentType!.MediaType!);
            if (response.IsSuccessStatusCode || !zip.Model.HasIntervals)
            {
                untried.Remove(operation);
            }
        }

        Assert.Empty(untried);

        void AssertFits(string json, JsonNode? described, string mediaType)
        {
            JsonNode schema = described!["content"]![mediaType]!["schema"]!.DeepClone();

            // The validator resolves references only under a keyword that it knows.
            schema["$defs"] = document["components"]!["schemas"]!.DeepClone();
            var validator = JsonSchema.FromText(schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/"));
            Assert.True(validator.Evaluate(JsonNode.Parse(json)).IsValid, $"{json.Trim()} does not fit {described}");
            Assert.False(validator.Evaluate(JsonNode.Parse("""{"undescribed": 1}""")).IsValid);
        }
    }

    [Fact]
    public async Task The_document_lists_required_parameters_words_and_limits()
    {
        await using RunningService service = await Documented(source: null).Run(Zip.Biases.Bytes);
        JsonObject document = await service.Get<JsonObject>("/openapi/v1.json");
        JsonNode score = document["paths"]!["/score"]!["get"]!, schemas = document["components"]!["schemas"]!;

        Assert.Equal("Score", $"{score["operationId"]}");
        Assert.Equal(
            ["user true", "item true", "date "],
            Children(score["parameters"]).Select(parameter => $"{parameter["name"]} {parameter["required"]}"));
        Assert.Equal(
            ["score", "lowerBound", "upperBound", "draw"], Children(schemas["Basis"]!["enum"]).Select(w => $"{w}"));
        Assert.Equal(1000, (int)schemas["ScoreRequest"]!["properties"]!["pairs"]!["maxItems"]!);
    }

    /// <summary>The app spells its own fields otherwise, which must not show in the document of ours.</summary>
    private static RunningService Documented(IUnitMfOutcomeSource? source) => new()
    {
        Source = source,
        Setup = builder => builder.Services.AddOpenApi().ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower),
        Map = app =>
        {
            app.MapUnitMf();
            app.MapOpenApi();
        },
    };

    private static IEnumerable<JsonNode> Children(JsonNode? node) =>
        (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [])
            .OfType<JsonNode>();

    /// <summary>So that a field which the document leaves out is found too.</summary>
    private static void ForbidOtherProperties(JsonNode? node)
    {
        Array.ForEach([.. Children(node)], ForbidOtherProperties);
        if (node is JsonObject schema && schema.ContainsKey("properties"))
        {
            schema["additionalProperties"] = false;
        }
    }
}
