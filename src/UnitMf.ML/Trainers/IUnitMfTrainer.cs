using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Trainers;

/// <summary>Any method's trainer, for a caller that holds its cells in some other way than in a view.</summary>
internal interface IUnitMfTrainer
{
    /// <param name="read">Gives the cells.</param>
    /// <param name="earlier">The model to warm-start from, if any; only for SMF and EMF.</param>
    ITransformer Fit(CellReader read, UnitMfModelParameters? earlier = null);
}

/// <summary>Gives the cells, as if they had been read from the given columns.</summary>
internal delegate TrainingSet CellReader(CellColumns names, Workers workers);
