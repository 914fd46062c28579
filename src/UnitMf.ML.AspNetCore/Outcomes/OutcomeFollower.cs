using Microsoft.ML;

namespace UnitMf.ML.AspNetCore;

/// <summary>Gives one zip's model the rows that come after its position, each exactly once.</summary>
/// <remarks>
/// An update's result depends a little on how the outcomes are cut into batches. So they are not cut by when they were
/// read, but into blocks of a fixed size. A block is <em>settled</em>, for good, once a whole block has followed it.
/// The <em>recent</em> rows after the settled ones are read again each time, and applied afresh if they have changed.
/// The model is thus a function of the zip and the table alone, the same on each replica and after each restart. And a
/// recent row still counts if its transaction commits after those of later rows.
/// </remarks>
internal sealed class OutcomeFollower(ServedModel zip, bool usePatterns)
{
    public const int BlockSize = 500;

    private UnitMfModelParameters _settled = zip.Parameters;

    /// <summary>The recent rows that <see cref="Model"/> was made with.</summary>
    private List<UnitMfOutcomeRow> _applied = [];

    public ServedModel Zip { get; } = zip;

    public ServedModel Model { get; private set; } = zip;

    /// <exception cref="InvalidDataException">The model cannot follow a source; the message says why.</exception>
    public static void RequireFollowable(UnitMfModelParameters model)
    {
        try
        {
            model.Update([]);
        }
        catch (NotSupportedException refusal)
        {
            throw new InvalidDataException($"The model cannot follow a source of outcomes. {refusal.Message}", refusal);
        }

        if (model.OutcomePosition is null)
        {
            throw new InvalidDataException(
                "The zip does not say which of the source's rows it has learned from, so some could count twice or " +
                "never. Mark it with the last such row's position, or 0 for none: call WithOutcomePosition just " +
                "before saving it, or give unitmf train or update --outcome-position.");
        }
    }

    /// <summary>Reads the source to its end. If that throws, the good rows before the failure still count.</summary>
    public async Task CatchUp(OutcomeReader reader, CancellationToken cancellation)
    {
        List<UnitMfOutcomeRow> recent = [];
        try
        {
            await foreach (UnitMfOutcomeRow row in reader.ReadAfter(_settled.OutcomePosition!.Value, cancellation))
            {
                BadRowException.ThrowIfInvalid(row, Zip.Parameters);
                recent.Add(row);
                if (recent.Count == 2 * BlockSize)
                {
                    _settled = Update(recent[..BlockSize], cancellation);
                    recent.RemoveRange(0, BlockSize);
                }
            }
        }
        catch when (recent is [.., var last] && last.Position > Model.Parameters.OutcomePosition)
        {
            Apply(recent, cancellation);
            throw;
        }

        if (!recent.SequenceEqual(_applied))
        {
            Apply(recent, cancellation);
        }
    }

    private void Apply(List<UnitMfOutcomeRow> recent, CancellationToken cancellation) =>
        (Model, _applied) = (Zip.UpdatedTo(recent is [] ? _settled : Update(recent, cancellation)), recent);

    private UnitMfModelParameters Update(List<UnitMfOutcomeRow> rows, CancellationToken cancellation) => _settled
        .Update(rows.Select(row => row.Outcome), new() { UsePatterns = usePatterns, CancellationToken = cancellation })
        .WithOutcomePosition(rows[^1].Position);
}
