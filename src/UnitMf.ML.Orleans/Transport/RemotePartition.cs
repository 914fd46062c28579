using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>A partition on a worker, as the solver sees it.</summary>
internal sealed class RemotePartition(WorkerLink worker, int number) : IUserPartition
{
    private Evidence? _evidence;

    public MatrixSummary Summarise() => worker.Ask(new Calls.Summarise(number));

    public RowTable Project(RowTable itemVectors) => worker.Ask(new Calls.Project(number, itemVectors));

    public Description Describe(RowTable itemProfiles, float mean, int firstUser, IMemberFeatures? attributes) =>
        worker.Ask(new Calls.Describe(number, itemProfiles, mean, firstUser, EncodedFeatures.Of(attributes)));

    public void Standardise(CovariateScale[] scales) => worker.Exchange(new Calls.Standardise(number, scales));

    public int Start(SideKind kind, int rank, int oneIn) => worker.Ask(new Calls.Start(number, kind, rank, oneIn));

    public void Change(ISideChange change) => worker.Exchange(new Calls.Change(number, change));

    public Matrix<double> Moments() => worker.Ask(new Calls.Moments(number));

    public Evidence ScanItems(Side items, Block block, NoiseLevel noise)
    {
        var features = new RowTable(block.Count, items.Rank);
        items.Features.Rows(block.First, block.Count).CopyTo(features.Span);
        var state = new SideState(block.First, features, items.Members[block.First..block.End]);

        _evidence = Evidence.For(items.Rank, block, reusing: _evidence);
        EvidenceBytes.Read(worker.Exchange(new Calls.ScanItems(number, items.Kind, state, noise)).Span, _evidence);
        return _evidence;
    }

    public SweepSums Step(Side items, NoiseLevel noise, SweepTerms terms)
    {
        var sums = new SweepSums(items.Rank, covariateCount: terms.PriorSlopes.Count);
        worker.Ask(new Calls.Step(number, items.Kind, SideState.Of(items), noise, terms)).CopyTo(sums.Values);
        return sums;
    }

    public SideState Save() => worker.Ask(new Calls.Save(number));

    public FittedMembers Export(int rank, int most) => worker.Ask(new Calls.Export(number, rank, most));

    public int[] CountCells() => worker.Ask(new Calls.CountCells(number));

    public PairList ListCells(int itemCount) => worker.Ask(new Calls.ListCells(number, itemCount));

    public RecordTally Tally(int itemCount) => worker.Ask(new Calls.Tally(number, itemCount));
}

/// <summary>
/// Attributes that the coordinator has encoded, so that a worker needs neither their table nor the encoder.
/// </summary>
internal sealed record EncodedFeatures(RowTable Rows, bool[] AreKnown) : IMemberFeatures
{
    public int Count => Rows.Count;

    public int Width => Rows.Width;

    public static EncodedFeatures? Of(IMemberFeatures? members)
    {
        if (members is null)
        {
            return null;
        }

        var encoded = new EncodedFeatures(new(members.Count, members.Width), new bool[members.Count]);
        foreach (int member in Enumerable.Range(0, members.Count).Where(members.Describes))
        {
            encoded.AreKnown[member] = true;
            members.Encode(member, encoded.Rows[member]);
        }

        return encoded;
    }

    public bool Describes(int member) => AreKnown[member];

    public void Encode(int member, Span<float> features) => Rows[member].CopyTo(features);
}
