using Microsoft.ML.Data;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Contract;

/// <summary>The ordinary <c>Model.Save</c> and <c>Model.Load</c> work, alone or in a chain.</summary>
public class SavingContract
{
    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_loaded_model_gives_the_same_bits_and_keeps_what_it_knew(string method)
    {
        var fitted = Method.Named(method).Fitted;

        ITransformer loaded = Load(fitted.Save(Planted.Train.AsView().Schema));

        using var engine = Ml.Model.CreatePredictionEngine<Row, Prediction>(loaded);
        Assert.Equal(fitted.Scores(Planted.Queries), loaded.Scores(Planted.Queries));
        Assert.Equal(fitted.Scores(Planted.Queries), Planted.Queries.Select(row => engine.Predict(row).Score));

        UnitMfModelParameters before = fitted.Model, after = loaded.GetUnitMfModel();
        Assert.IsType(before.GetType(), after);
        Assert.Equal((before.Method, before.Rank, before.Converged), (after.Method, after.Rank, after.Converged));
        Assert.Equal(before.LossPerIteration, after.LossPerIteration);
        Assert.Equal(before.Users, after.Users);
        Assert.Equal(before.Items, after.Items);
    }

    [Fact]
    public void A_loaded_chain_saves_again_and_has_the_fitted_chain_s_columns()
    {
        IDataView train = Planted.Train.AsView();
        var chain = Ml.Transforms.Conversion.MapValueToKey("User")
            .Append(Method.Named("Smf.Variational").Create())
            .Append(Ml.Transforms.Conversion.MapKeyToValue("Name", "User"))
            .Fit(train);

        ITransformer twice = chain.Reload().Reload();

        Assert.Equal(chain.Scores(Planted.Queries), twice.Scores(Planted.Queries));
        Assert.Equal(Columns(chain), Columns(twice));

        IEnumerable<string> Columns(ITransformer model) =>
            model.GetOutputSchema(train.Schema).Select(column => $"{column} {column.IsHidden}");
    }

    [Fact]
    public void Two_loaded_models_in_one_process_keep_apart()
    {
        ITransformer[] fitted = [Method.Named("Smf.Paper").Fitted, Method.Named("Emf.Paper").Fitted];
        var ml = new MLContext();
        var engines = Array.ConvertAll(fitted, model =>
            ml.Model.CreatePredictionEngine<Row, Prediction>(ml.Model.Load(new MemoryStream(model.Save()), out _)));

        Assert.All(Planted.Queries, row => Assert.Equal(
            fitted.Select(model => model.Scores([row])[0]), engines.Select(engine => engine.Predict(row).Score)));
    }

    [Fact]
    public void Two_trainers_work_in_one_pipeline_and_the_last_is_the_chain_s_model()
    {
        Method first = Method.Named("Smf.Variational"), second = Method.Named("Emf.Variational");
        var chain = first.Create()
            .Append(Ml.Transforms.CopyColumns("First", "Score"))
            .Append(second.Create())
            .Fit(Planted.Train.AsView());

        Assert.All<ITransformer>([chain, chain.Reload()], model =>
        {
            IDataView scored = model.Transform(Planted.Queries.AsView());
            Assert.Equal(first.Fitted.Scores(Planted.Queries), scored.GetColumn<float>("First"));
            Assert.Equal(second.Fitted.Scores(Planted.Queries), scored.GetColumn<float>("Score"));
            Assert.IsType<EmfModelParameters>(model.GetUnitMfModel());
        });
    }

    [Fact]
    public void A_model_saves_with_its_data_loader()
    {
        ITransformer fitted = Method.Named("Smf.Paper").Fitted;
        TextLoader loader =
            Ml.Data.CreateTextLoader([new("User", DataKind.String, 0), new("Item", DataKind.String, 1)]);
        using var zip = new MemoryStream();

        Ml.Model.Save(fitted, loader, zip);

        Assert.Equal(fitted.Scores(Planted.Queries), Ml.Model.LoadWithDataLoader(zip, out _).Scores(Planted.Queries));
    }

    [Fact]
    public void A_loaded_model_scores_on_many_threads_from_its_first_call()
    {
        ITransformer fitted = Method.Named("Smf.Paper").Fitted, loaded = fitted.Reload();
        float[] expected = fitted.Scores(Planted.Queries);

        Parallel.For(0, 8, _ => Assert.Equal(expected, loaded.Scores(Planted.Queries)));
    }

    [Fact]
    public void A_transformer_without_a_model_of_ours_says_so()
    {
        ITransformer other = Ml.Transforms.CopyColumns("A", "Label").Append(Ml.Transforms.CopyColumns("B", "A"))
            .Fit(Planted.Test.AsView());

        AssertRefused(other.GetUnitMfModel, "holds no UnitMf model", "Smf()");
    }
}
