using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// How one side of SMF or EMF holds an id. The model has the paper's factors and bias. The solver has one vector of
/// <em>parameters</em>, which may be shorter, and all means and covariances are of that.
/// </summary>
internal abstract class SideLayout
{
    /// <summary>Turns an id's factors and bias into its parameters.</summary>
    public abstract void Read(ReadOnlySpan<float> factors, float bias, Span<float> parameters);

    /// <summary>Turns parameters into factors that meet the constraints exactly, and returns the bias.</summary>
    /// <param name="parameters">Parameters that meet the constraints up to rounding error.</param>
    /// <param name="factors">Zeros, which stay past the parameters' length.</param>
    public abstract float Write(ReadOnlySpan<float> parameters, Span<float> factors);

    /// <summary>
    /// Turns parameters into features, in place, and returns an offset. The id's affinity with a partner is that offset
    /// plus the inner product of these features and the partner's parameters.
    /// </summary>
    public abstract float ToFeatures(Span<float> parameters);

    /// <summary>Takes out of a covariance whatever the constraints leave no freedom in.</summary>
    public virtual void Restrict(NormalVector parameters)
    {
    }

    /// <summary>Moves a mean to the likeliest point that meets the constraints, up to rounding error.</summary>
    public virtual void Constrain(NormalVector parameters)
    {
    }

    /// <summary>Whether a row from a file meets the constraints that keep scores in [0,1].</summary>
    public virtual bool Accepts(ReadOnlySpan<float> factors, float bias) => true;

    /// <summary>Reads one row of a model's table as parameters.</summary>
    public void Read(ParameterTable table, int row, Span<float> parameters) =>
        Read(table[row], table.BiasOf(row), parameters);
}
