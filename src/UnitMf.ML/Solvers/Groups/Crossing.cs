using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A tried pair whose user and item are of different groups.</summary>
/// <param name="User">The user's fitted parameters.</param>
/// <param name="Features">The item's features.</param>
/// <param name="Offset">The item's offset.</param>
/// <param name="Value">The pair's rate.</param>
/// <param name="Weight">The inverse of its dispersion.</param>
/// <param name="Spread">The variance that both ids' uncertainty gives its affinity.</param>
internal sealed record SharedCell(
    Vector<double> User, Vector<double> Features, double Offset, float Value, double Weight, double Spread)
{
    /// <summary>The affinity as it was fitted.</summary>
    public double Affinity => (User * Features) + Offset;

    /// <summary>The squared error of an affinity's score, over the dispersion.</summary>
    public double ErrorAt(double affinity, SideKind kind) =>
        Weight * Math.Pow(kind.Evaluate((float)affinity, Value).Residual.Sum(), 2);

    /// <summary>That error on average if the fit is right, from the noise and the ids' uncertainty.</summary>
    public double ExpectedError(SideKind kind)
    {
        CellTerms<OneLane> terms = kind.Evaluate((float)Affinity, Value);
        return terms.Variance.Sum() + (Weight * Spread * Math.Pow(terms.Sensitivity.Sum(), 2));
    }
}

/// <summary>What one group's users would be like in another group: θ there is Map × θ + Shift.</summary>
/// <param name="Map">The linear part.</param>
/// <param name="Shift">The constant part.</param>
/// <param name="Covariance">What stays unknown of θ there.</param>
/// <param name="Error">The squared error on the shared cells, each left out in turn.</param>
internal sealed record Crossing(Matrix<double> Map, Vector<double> Shift, Matrix<double> Covariance, double Error)
{
    /// <summary>
    /// A user keeps their level. Their taste there is an unknown linear map of their taste at home, with a prior mean
    /// of 0, which the shared cells reveal as they would a Gaussian process.
    /// </summary>
    /// <param name="home">The users' group.</param>
    /// <param name="away">The items' group.</param>
    /// <param name="cells">The cells of those users with those items.</param>
    /// <param name="kind">The users' kind.</param>
    public static Crossing Learn(GroupMoments home, GroupMoments away, SharedCell[] cells, SideKind kind)
    {
        // Nothing says whether a gap between two groups is their users' or their items', so any share may be. The side
        // with fewer ids likely has more of it, since a mean of few strays further.
        double gap = home.Level - away.Level, gapVariance = gap * gap / 3;
        double levelVariance = home.LevelVariance + away.LevelVariance;
        (Matrix<double> map, Vector<double> rise) = (home.ToLevel, home.Rise);
        Vector<double> shift = away.Mean - (map * home.Mean) + (rise * gap * (home.ItemShare + away.ItemShare) / 2);
        Matrix<double> ofRise = rise.OuterProduct(rise);
        var prior = new Crossing(map, shift, away.TasteCovariance + (ofRise * (gapVariance + levelVariance)), Error: 0);
        if (cells is [])
        {
            return prior;
        }

        Matrix<double> tastes = CreateMatrix.DenseOfRowVectors(
            cells.Select(cell => home.ToUnitTaste * (cell.User - home.Mean)));
        Matrix<double> features = CreateMatrix.DenseOfRowVectors(cells.Select(cell => cell.Features));
        Matrix<double> effects = features * away.TasteCovariance;
        Matrix<double> kernel =
            tastes.TransposeAndMultiply(tastes).PointwiseMultiply(effects.TransposeAndMultiply(features)) + gapVariance;
        Vector<double> expected = CreateVector.DenseOfEnumerable(
            cells.Select(cell => (((map * cell.User) + shift) * cell.Features) + cell.Offset));
        (Vector<double> weights, Matrix<double> precision, double error) =
            Regress(kernel, expected, cells, kind, levelVariance);

        Matrix<double> learned =
            effects.TransposeThisAndMultiply(CreateMatrix.Diagonal(weights.ToArray()) * tastes) * home.ToUnitTaste;
        Matrix<double> explained = Symmetric.Transform(
            Symmetric.Transform(home.UnitTasteCovariance, tastes).PointwiseMultiply(precision), effects.Transpose());
        return new(
            map + learned,
            shift - (learned * home.Mean) + (rise * gapVariance * weights.Sum()),
            prior.Covariance - explained - (ofRise * gapVariance * gapVariance * precision.RowSums().Sum()),
            error);
    }

    /// <summary>Laplace's approximation: each step takes a cell for a normal measurement of its affinity.</summary>
    private static (Vector<double> Weights, Matrix<double> Precision, double Error) Regress(
        Matrix<double> kernel, Vector<double> expected, SharedCell[] cells, SideKind kind, double levelVariance)
    {
        (Vector<double> measured, Vector<double> noise) = (expected.Clone(), expected.Clone());
        Vector<double> modes = expected.Clone();
        for (int step = 1; ; step++)
        {
            foreach ((int n, SharedCell cell) in cells.Index())
            {
                CellTerms<OneLane> terms = kind.Evaluate((float)modes[n], cell.Value);
                measured[n] = modes[n] + (terms.Slope / terms.Curvature).Sum();
                noise[n] = 1 / (cell.Weight * terms.Curvature.Sum());
            }

            // The ids' uncertainty is part of a cell's affinity, but says nothing of the map.
            Matrix<double> covariance = kernel + CreateMatrix.DenseDiagonal(
                cells.Length, cells.Length, n => noise[n] + cells[n].Spread + levelVariance);
            var solver = covariance.LU();
            Vector<double> weights = solver.Solve(measured - expected);
            Vector<double> moves = measured - weights.PointwiseMultiply(noise) - modes;
            modes += moves;
            if (step == UpdateConstants.ModeSteps || moves.InfinityNorm() < UpdateConstants.SettledMove)
            {
                Matrix<double> precision = solver.Inverse();
                Vector<double> leftOut = measured - weights.PointwiseDivide(precision.Diagonal());
                return (weights, precision, cells.Select((cell, n) => cell.ErrorAt(leftOut[n], kind)).Sum());
            }
        }
    }
}
