using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

/// <summary>The flags that put a question about time to a model with dates.</summary>
internal sealed class ForecastFlags
{
    public Option<DateTime?> At { get; } =
        Date("--at", "Forecast this date. [default: the period after the latest outcome's]");

    public Option<DateTime?> ActiveSince { get; } =
        Date("--active-since", "Leave out those whose latest outcome is before this date.");

    /// <summary>Says what dates that a model has already passed will get.</summary>
    public static string DescribePast(UnitMfModelParameters model) =>
        $"The model has outcomes up to {Words.Date(model.LatestDate!.Value)} and keeps no history, so such a " +
        $"date gets the forecast for {Words.Date(model.At(default).ForecastDate!.Value)}.";

    /// <summary>The model as it is to be asked. It throws if a flag needs dates that the model lacks.</summary>
    public UnitMfModelParameters Apply(Invocation call, UnitMfModelParameters model)
    {
        if (!model.HasDates && Array.Find([At, ActiveSince], flag => call.Get(flag) is not null) is { } given)
        {
            throw new UserException(
                $"{given.Name} needs a model with dates. Train smf or emf on a file that has them, or leave it out.");
        }

        if (call.Get(At) <= model.LatestDate)
        {
            call.Terminal.Tell($"{At.Name} is in the past. {DescribePast(model)}");
        }

        return call.Get(At) is { } date ? model.At(date) : model;
    }

    private static Option<DateTime?> Date(string name, string description) =>
        Flags.Parsed(name, "DATE", description, "a date such as 2026-03-31", text => DateText.Parse(text));
}
