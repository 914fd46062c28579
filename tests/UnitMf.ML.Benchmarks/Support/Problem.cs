using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Microsoft.ML.Data;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>One known value under its own ids. Trials are 0 where they are not known.</summary>
internal sealed record NamedCell(string User, string Item, float Label, float Trials)
{
    public UnitMfOutcome ToOutcome() => new(User, Item, Label, Trials > 0 ? Trials : null);
}

/// <summary>Cells to train on, cells to test on, and what else a method is told.</summary>
internal sealed record Problem(NamedCell[] Train, NamedCell[] Test)
{
    public IDataView? UserAttributes { get; init; }

    public IDataView? ItemAttributes { get; init; }

    public bool UsePatterns { get; init; } = true;

    public bool UseTrials { get; init; } = Train is [{ Trials: > 0 }, ..];

    /// <summary>One of the cases of the real data's <c>cases.csv</c>.</summary>
    public static Problem Load(string set, string kind)
    {
        var plain = new Problem(Read(set, "train.csv"), Read(set, "test.csv"));
        Problem described =
            plain with { UserAttributes = Attributes(set, "User"), ItemAttributes = Attributes(set, "Item") };
        if (kind is "plain" or "attributes")
        {
            return kind == "plain" ? plain : described;
        }

        ILookup<bool, NamedCell> isNew = plain.Train.Concat(plain.Test)
            .ToLookup(cell => IsNew(kind == "new_users" ? cell.User : cell.Item));
        return described with { Train = [.. isNew[false]], Test = [.. isNew[true]] };

        static bool IsNew(string id) => Crc32.HashToUInt32(Encoding.UTF8.GetBytes($"new|{id}")) % 5 == 0;
    }

    /// <summary>The tried pairs, and the true rates of the others.</summary>
    public static Problem Of(Studio studio)
    {
        return new(Array.ConvertAll(studio.Tried, Name), Array.ConvertAll(studio.Untried, Name));

        static NamedCell Name(StudioCell cell) => new(cell.User, cell.Item, cell.Label, cell.Trials);
    }

    public static NamedCell[] Read(string set, string file) =>
    [
        .. from line in File.ReadLines(Path.Combine(CellSet.Folder, set, file)).Skip(1)
           let fields = line.Split(',')
           select new NamedCell(
               fields[0],
               fields[1],
               float.Parse(fields[2], CultureInfo.InvariantCulture),
               fields.Length > 4 ? float.Parse(fields[4], CultureInfo.InvariantCulture) : 0),
    ];

    public UnitMfModelParameters Fit(
        string method, int seed, int? rank = null, int? sweeps = null, UnitMfModelParameters? earlier = null)
    {
        IDataView cells = new MLContext().Data.LoadFromEnumerable(Train);
        IEstimator<ITransformer> trainer = Contenders
            .Create(method, UseTrials ? nameof(NamedCell.Trials) : null, seed, rank, sweeps: sweeps, problem: this);
        ITransformer fitted = (trainer, earlier) switch
        {
            (_, null) => trainer.Fit(cells),
            (SmfTrainer smf, _) => smf.Fit(cells, earlier),
            _ => ((EmfTrainer)trainer).Fit(cells, earlier),
        };
        return fitted.GetUnitMfModel();
    }

    /// <summary>Each test cell's score less its value.</summary>
    public IEnumerable<double> Errors(UnitMfModelParameters model) =>
        Test.Select(cell => (double)model.Predict(cell.User, cell.Item) - cell.Label);

    public double Rmse(UnitMfModelParameters model) => Math.Sqrt(Errors(model).Average(error => error * error));

    public UnitMfMetrics Evaluate(double level, Func<NamedCell, ScoreInterval> predict)
    {
        var ml = new MLContext();
        var rows = from cell in Test
                   let range = predict(cell)
                   let trials = Math.Max(cell.Trials, 1)
                   select new { cell.Label, trials, range.Score, ScoreLower = range.Lower, ScoreUpper = range.Upper };
        return ml.Regression.EvaluateUnitMf(
            ml.Data.LoadFromEnumerable(rows),
            new UnitMfEvaluationOptions { IntervalLevel = level, TrialsColumnName = "trials" });
    }

    public UnitMfMetrics Evaluate(double level, UnitMfModelParameters model) => Evaluate(
        level, cell => model.PredictInterval(cell.User, cell.Item, level, cell.Trials > 0 ? cell.Trials : null));

    public double MeanError(UnitMfModelParameters model) => Errors(model).Average();

    /// <summary>Every column as text, as it stands in the file.</summary>
    private static IDataView? Attributes(string set, string side)
    {
        string path = Path.Combine(CellSet.Folder, set, $"{side.ToLowerInvariant()}s.csv");
        return !File.Exists(path) ? null : new MLContext().Data.LoadFromTextFile(
            path,
            [
                .. File.ReadLines(path).First().Split(',').Select(
                    (name, n) => new TextLoader.Column(n == 0 ? side : name, DataKind.String, n)),
            ],
            separatorChar: ',',
            hasHeader: true,
            allowQuoting: true);
    }
}
