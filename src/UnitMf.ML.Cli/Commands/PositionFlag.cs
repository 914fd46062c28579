using System.CommandLine;
using System.Globalization;
using Microsoft.ML;

namespace UnitMf.ML.Cli.Commands;

/// <summary>Marks a zip with how far its files reach in a table of outcomes, which a service then follows.</summary>
internal sealed class PositionFlag
{
    public Option<long?> Option { get; } = Flags.Parsed(
        "--outcome-position",
        "N",
        "For a service that follows a table of outcomes: the number of the last row that the model has had.",
        "a whole number",
        text => long.TryParse(text, CultureInfo.InvariantCulture, out long position) ? position : (long?)null);

    public UnitMfModelParameters Mark(Invocation call, UnitMfModelParameters model) =>
        call.Get(Option) is { } position ? model.WithOutcomePosition(position) : model;
}
