using System.Text.Json.Serialization;

namespace UnitMf.ML.AspNetCore;

/// <summary>
/// <see cref="ScoreBasis"/> as a request spells it. A type of its own can name its converter, and without that an
/// OpenAPI document would describe a query parameter as an integer.
/// </summary>
[JsonConverter(typeof(EnumWords))]
internal enum Basis
{
    Score = ScoreBasis.Score,
    LowerBound = ScoreBasis.LowerBound,
    UpperBound = ScoreBasis.UpperBound,
    Draw = ScoreBasis.Draw,
}
