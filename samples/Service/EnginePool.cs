using Microsoft.Extensions.ML;
using Microsoft.Extensions.Primitives;
using Microsoft.ML;

namespace UnitMf.ML.Service;

/// <summary>
/// Makes a pool for one model. Each model gets its own, so that an engine which is out on loan during a reload cannot
/// be handed back among the new model's.
/// </summary>
internal static class EnginePool
{
    public static PredictionEnginePool<TInput, TOutput> Of<TInput, TOutput>(ITransformer model)
        where TInput : class
        where TOutput : class, new()
    {
        var services = new ServiceCollection();
        services.AddPredictionEnginePool<TInput, TOutput>();
        services.Configure<PredictionEnginePoolOptions<TInput, TOutput>>(pool => pool.ModelLoader = new Loader(model));
        return services.BuildServiceProvider().GetRequiredService<PredictionEnginePool<TInput, TOutput>>();
    }

    private sealed class Loader(ITransformer model) : ModelLoader
    {
        public override ITransformer GetModel() => model;

        public override IChangeToken GetReloadToken() => new CancellationChangeToken(CancellationToken.None);
    }
}
