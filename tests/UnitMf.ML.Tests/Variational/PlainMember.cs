using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;

namespace UnitMf.ML.Tests.Variational;

/// <summary>What a half sweep must work out for one member, a cell at a time and in double precision.</summary>
internal sealed class PlainMember
{
    public PlainMember(PlainSide model, RandomSides sides, int index)
    {
        (Side own, Side other, CellGroups cells) = (sides.Own, sides.Other, sides.Cells);
        (NoiseLevel noise, Prior ownPrior) = (sides.Posterior.Noise, sides.Posterior.Users.Prior);
        (Vector<double> parameters, Vector<double>[] others) = (sides.OwnParameters[index], sides.OtherParameters);
        Member member = own.Members[index];
        Matrix<double> information = CreateMatrix.Dense<double>(own.Rank, own.Rank);
        Vector<double> gradient = CreateVector.Dense<double>(own.Rank);
        double otherSpread = 0, totalCurvature = 0, misfit = 0, variance = 0;
        for (int cell = cells.Starts[index]; cell < cells.Starts[index + 1]; cell++)
        {
            int met = cells.Others[cell];
            CellTerms<double> terms = model.Evaluate(model.Affinity(parameters, others[met]), cells.Values[cell]);
            double weight = cells.Weights![cell];
            double dispersion = noise.Floor + (noise.PerTrial / cells.Trials![cell]);
            double precision = weight * member.Reliability * other.Members[met].Reliability / dispersion;
            Vector<double> features = (model.Coupling * others[met]) + model.OwnConstant;

            gradient += precision * terms.Slope * features;
            information += precision * terms.Curvature * features.OuterProduct(features);
            totalCurvature += precision * terms.Curvature;
            otherSpread += precision * terms.Curvature * other.Members[met].Spread;

            double error = (terms.Residual * terms.Residual)
                + (terms.Sensitivity * terms.Sensitivity * (member.Spread + other.Members[met].Spread));
            SquaredError += weight * error;
            misfit += precision / member.Reliability * error;
            variance += weight * terms.Variance;
        }

        // The other side's uncertainty costs ½ otherSpread × gᵀ Shape g, where g is the affinity's gradient in ψ.
        Matrix<double> otherCovariance = otherSpread * model.Coupling * sides.Posterior.Items.Shape;
        Matrix<double> prior = member.Reliability * ownPrior.Covariance.Inverse();
        Terms = Dense.ToVector(own.Covariates.Table[index]);
        Parameters = parameters;
        Descent = gradient
            - (prior * (parameters - (ownPrior.Slopes * Terms)))
            - (otherCovariance * ((model.Coupling * parameters) + model.OtherConstant));
        Covariance = (information + prior + (otherCovariance * model.Coupling)).Inverse();
        Spread = (Covariance * (information + (0.5 * otherCovariance * model.Coupling))).Trace() / totalCurvature;
        Misfit = misfit / variance;
    }

    public Vector<double> Parameters { get; }

    /// <summary>What the prior mean is linear in: 1, then the covariates.</summary>
    public Vector<double> Terms { get; }

    /// <summary>The gradient of the log posterior.</summary>
    public Vector<double> Descent { get; }

    public Matrix<double> Covariance { get; }

    public double Spread { get; }

    public double Misfit { get; }

    public double SquaredError { get; }
}
