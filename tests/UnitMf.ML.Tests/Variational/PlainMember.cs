using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Variational;

/// <summary>What a half sweep must work out for one member, a cell at a time and in double precision.</summary>
internal sealed class PlainMember
{
    public PlainMember(
        PlainSide model,
        Side own,
        int index,
        Vector<double> parameters,
        Side other,
        Vector<double>[] others,
        NoiseLevel noise)
    {
        Member member = own.Members[index];
        Matrix<double> information = CreateMatrix.Dense<double>(own.Rank, own.Rank);
        Vector<double> gradient = CreateVector.Dense<double>(own.Rank);
        double doubt = 0, totalCurvature = 0, misfit = 0, variance = 0;
        for (int cell = own.Cells.Starts[index]; cell < own.Cells.Starts[index + 1]; cell++)
        {
            int met = own.Cells.Others[cell];
            CellTerms<double> terms = model.Evaluate(model.Affinity(parameters, others[met]), own.Cells.Values[cell]);
            double weight = own.Cells.Weights![cell];
            double dispersion = noise.Floor + (noise.PerTrial / own.Cells.Trials![cell]);
            double precision = weight * member.Reliability * other.Members[met].Reliability / dispersion;
            Vector<double> features = (model.Coupling * others[met]) + model.OwnConstant;

            gradient += precision * terms.Slope * features;
            information += precision * terms.Curvature * features.OuterProduct(features);
            totalCurvature += precision * terms.Curvature;
            doubt += precision * terms.Curvature * other.Members[met].Spread;

            double error = (terms.Residual * terms.Residual)
                + (terms.Sensitivity * terms.Sensitivity * (member.Spread + other.Members[met].Spread));
            SquaredError += weight * error;
            misfit += precision / member.Reliability * error;
            variance += weight * terms.Variance;
        }

        // The other side's uncertainty costs ½ doubt × gᵀ Shape g, where g is the affinity's gradient in ψ.
        Matrix<double> blur = doubt * model.Coupling * other.Shape;
        Matrix<double> prior = member.Reliability * own.Prior.Covariance.Inverse();
        Terms = TermsOf(own.Covariates[index]);
        Parameters = parameters;
        Descent = gradient
            - (prior * (parameters - (own.Prior.Slopes * Terms)))
            - (blur * ((model.Coupling * parameters) + model.OtherConstant));
        Covariance = (information + prior + (blur * model.Coupling)).Inverse();
        Spread = (Covariance * (information + (0.5 * blur * model.Coupling))).Trace() / totalCurvature;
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

    private static Vector<double> TermsOf(Covariates covariates) =>
        CreateVector.Dense(Prior.Terms, term => term == 0 ? 1.0 : covariates.Values[term - 1]);
}
