using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>Converts one side of a model between the solver's parameters and the paper's.</summary>
internal interface IPaperForm
{
    /// <summary>Writes a side as the paper's parameters. Factors past the side's own rank are zero.</summary>
    FactorTable ToTable(Side side, int rank);

    /// <summary>Reads one row of a model's table as the solver's parameters.</summary>
    void Read(FactorTable table, int index, Span<float> parameters);
}
