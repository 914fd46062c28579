using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>Something for a worker to do with its share.</summary>
internal abstract record Call
{
    public abstract void Answer(Share share, Chunks reply);
}

/// <summary>A call whose answer goes through <see cref="Wire"/>.</summary>
internal abstract record Call<T> : Call
{
    public sealed override void Answer(Share share, Chunks reply) => Wire.Write(Run(share), reply);

    protected abstract T Run(Share share);
}

/// <summary>A call that has nothing to say.</summary>
internal abstract record Order : Call
{
    public sealed override void Answer(Share share, Chunks reply) => Run(share);

    protected abstract void Run(Share share);
}

/// <summary>The first two calls load a share. Each of the others is a method of <see cref="IUserPartition"/>.</summary>
internal static class Calls
{
    internal sealed record Read(ShareOfFiles Files) : Call<ShareContents>
    {
        protected override ShareContents Run(Share share) => share.Read(Files);
    }

    internal sealed record Number(int[] ItemNumbers, int ItemCount, int Seed, VectorWidth Width) : Order
    {
        protected override void Run(Share share) => share.Number(ItemNumbers, ItemCount, Seed, Width);
    }

    internal sealed record Summarise(int Partition) : Call<MatrixSummary>
    {
        protected override MatrixSummary Run(Share share) => share[Partition].Summarise();
    }

    internal sealed record Project(int Partition, RowTable Vectors) : Call<RowTable>
    {
        protected override RowTable Run(Share share) => share[Partition].Project(Vectors);
    }

    internal sealed record Describe(
        int Partition, RowTable Profiles, float Mean, int FirstUser, EncodedFeatures? Attributes)
        : Call<Description>
    {
        protected override Description Run(Share share) =>
            share[Partition].Describe(Profiles, Mean, FirstUser, Attributes);
    }

    internal sealed record Standardise(int Partition, CovariateScale[] Scales) : Order
    {
        protected override void Run(Share share) => share[Partition].Standardise(Scales);
    }

    internal sealed record Start(int Partition, SideKind Kind, int Rank, int OneIn) : Call<int>
    {
        protected override int Run(Share share) => share[Partition].Start(Kind, Rank, OneIn);
    }

    internal sealed record Change(int Partition, ISideChange What) : Order
    {
        protected override void Run(Share share) => share[Partition].Change(What);
    }

    internal sealed record Moments(int Partition) : Call<Matrix<double>>
    {
        protected override Matrix<double> Run(Share share) => share[Partition].Moments();
    }

    internal sealed record ScanItems(int Partition, SideKind Kind, SideState Items, NoiseLevel Noise) : Call
    {
        public override void Answer(Share share, Chunks reply) => EvidenceBytes.Write(
            share[Partition].ScanItems(
                share.ItemsAs(Kind, Items), new Block(Items.First, Items.First + Items.Members.Length), Noise),
            reply);
    }

    internal sealed record Step(int Partition, SideKind Kind, SideState Items, NoiseLevel Noise, SweepTerms Terms)
        : Call<double[]>
    {
        protected override double[] Run(Share share) =>
            share[Partition].Step(share.ItemsAs(Kind, Items), Noise, Terms).Values;
    }

    internal sealed record Save(int Partition) : Call<SideState>
    {
        protected override SideState Run(Share share) => share[Partition].Save();
    }

    internal sealed record Export(int Partition, int Rank, int Most) : Call<FittedMembers>
    {
        protected override FittedMembers Run(Share share) => share[Partition].Export(Rank, Most);
    }

    internal sealed record CountCells(int Partition) : Call<int[]>
    {
        protected override int[] Run(Share share) => share[Partition].CountCells();
    }

    internal sealed record ListCells(int Partition, int ItemCount) : Call<PairList>
    {
        protected override PairList Run(Share share) => share[Partition].ListCells(ItemCount);
    }

    internal sealed record Tally(int Partition, int ItemCount) : Call<RecordTally>
    {
        protected override RecordTally Run(Share share) => share[Partition].Tally(ItemCount);
    }
}
