using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>The part of a model's bytes that holds its <see cref="Beliefs"/>.</summary>
internal static class BeliefsFormat
{
    public static void Write(ByteWriter writer, ModelState state)
    {
        Beliefs? beliefs = state.Beliefs;
        writer.WriteCount(beliefs?.Rank ?? 0);
        if (beliefs is null)
        {
            return;
        }

        Population[] sides = [beliefs.Users, beliefs.Items];
        writer.WriteValues(beliefs.Noise.Floor, beliefs.Noise.PerTrial, beliefs.Noise.TypicalTrials);
        Array.ForEach(
            sides, side => writer.WriteValues<float>([.. side.Mean, .. side.Covariance, .. side.Shape, side.Spread]));

        // A model that was loaded from version 1 has no more, and stays so.
        if (writer.WriteFlag(beliefs.PatternVectors is not null))
        {
            writer.WriteRows(beliefs.PatternVectors!);
            WriteDetails(writer, beliefs.Users, state.Users.Count);
            WriteDetails(writer, beliefs.Items, state.Items.Count);
        }
    }

    public static Beliefs? Read(ref ByteReader reader, int modelRank, ModelSide users, ModelSide items, int version)
    {
        int rank = reader.ReadCount(modelRank);
        if (rank == 0)
        {
            return null;
        }

        float[] noise = reader.ReadValues<float>(3);
        Require(noise is [> 0, >= 0, >= 1], "The noise level is out of range.");
        var beliefs = new Beliefs(
            new NoiseLevel(noise[0], noise[1], noise[2]),
            ReadPopulation(ref reader, rank),
            ReadPopulation(ref reader, rank));
        if (version == 1 || !reader.ReadFlag())
        {
            return beliefs;
        }

        RowTable vectors = reader.ReadRows(items.TrainedCount);
        return beliefs with
        {
            PatternVectors = vectors,
            Users = ReadDetails(ref reader, beliefs.Users, users.Count, vectors.Width),
            Items = ReadDetails(ref reader, beliefs.Items, items.Count, vectors.Width),
        };
    }

    private static void WriteDetails(ByteWriter writer, Population side, int count)
    {
        PriorRegression regression = side.Regression!;
        writer.WriteCount(regression.Groups.Length);
        foreach ((string name, int width, float ridge) in regression.Groups)
        {
            writer.WriteText(name);
            writer.WriteCount(width);
            writer.WriteValues(ridge);
        }

        writer.WriteScales(regression.Scales);
        writer.WriteValues<float>([.. regression.Slopes, .. regression.Covariance, regression.Widening]);
        writer.WriteEach(count, index => side[index].Spread);
        writer.WriteEach(count, index => side[index].Reliability);
        writer.WriteEach(count, index => side[index].Level);
    }

    private static Population ReadPopulation(ref ByteReader reader, int rank) => new(
        Mean: reader.ReadValues<float>(rank),
        Covariance: reader.ReadLower(rank),
        Shape: reader.ReadLower(rank),
        Spread: reader.ReadValues<float>(1)[0]);

    private static Population ReadDetails(ref ByteReader reader, Population side, int count, int patternWidth)
    {
        var groups = new CovariateGroup[reader.ReadCount(reader.Remaining / 6)];
        foreach (ref CovariateGroup group in groups.AsSpan())
        {
            group = new(reader.ReadText(), reader.ReadCount(reader.Remaining), reader.ReadValues<float>(1)[0]);
            Require(group.Ridge > 0, "A ridge is not positive.");
        }

        long fromCells = Covariates.PatternStart - 1L + patternWidth, width = groups.Sum(group => (long)group.Width);
        Require(width >= fromCells, "The slopes do not match the covariates.");
        var regression = new PriorRegression(
            groups,
            reader.ReadScales(fromCells),
            Slopes: reader.ReadValues<float>(Math.Min(1 + width, int.MaxValue) * side.Mean.Length),
            Covariance: reader.ReadLower(side.Mean.Length),
            Widening: reader.ReadValues<float>(1)[0]);
        var members = new MemberBeliefs(
            reader.ReadValues<float>(count), reader.ReadValues<float>(count), reader.ReadValues<float>(count));
        Require(
            regression.Widening >= 1 && members.Spreads.All(spread => spread >= 0)
                && members.Reliabilities.All(each => each > 0),
            "A variance is negative.");
        return side with { Regression = regression, Members = members };
    }
}
