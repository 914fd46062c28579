using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Trainers;

/// <summary>Any method's trainer, for a caller that holds its cells in some other way than in a view.</summary>
internal interface IUnitMfTrainer
{
    ITransformer Fit(CellReader read);
}

/// <summary>Gives the cells, as if they had been read from the given columns.</summary>
internal delegate TrainingSet CellReader(CellColumns names, Workers workers);
