using System.Globalization;
using UnitMf.ML.Tests.Contract;

namespace UnitMf.ML.Tests.Persistence;

/// <summary>Zips that an earlier build saved go on loading, with the scores that they gave then.</summary>
public class FormatFixtureTests
{
    private static readonly string s_folder = Path.Combine(Repository.Root, "tests", "UnitMf.ML.Tests", "Fixtures");

    public static TheoryData<string> Zips =>
    [
        .. Directory.GetFiles(s_folder, "*.zip", SearchOption.AllDirectories)
            .Select(zip => Path.GetRelativePath(s_folder, zip)),
    ];

    [Theory, MemberData(nameof(Zips))]
    public void A_saved_zip_gives_its_recorded_scores(string zip)
    {
        string path = Path.Combine(s_folder, zip);
        Row[] recorded =
        [
            .. from line in File.ReadLines(Path.Combine(Path.GetDirectoryName(path)!, "scores.csv"))
               let fields = line.Split(',')
               where fields[0] == Path.GetFileName(path)
               select new Row(fields[1], fields[2], float.Parse(fields[3], CultureInfo.InvariantCulture)),
        ];

        ITransformer loaded = new MLContext().Model.Load(path, out DataViewSchema schema);

        // The scores are compared to within rounding, because exp may differ in its last bit between platforms.
        bool hasIntegers = schema["User"].Type.RawType == typeof(long);
        float[] scores = loaded.Scores(hasIntegers ? AsIntegers(recorded) : recorded.AsView());
        Assert.NotEmpty(recorded);
        Assert.All(recorded.Zip(scores), pair => Assert.Equal(pair.First.Label, pair.Second, tolerance: 2e-7f));
        Assert.Equal(scores, recorded.Select(row => loaded.GetUnitMfModel().Predict(row.User, row.Item)));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Every_method_has_a_zip_in_the_current_format(string method) => Assert.Contains(
        Path.Combine($"format-{ML.Persistence.ModelEnvelope.Version}", $"{method}.zip"), Zips.Cast<string>());

    private static IDataView AsIntegers(Row[] rows) => rows
        .Select(row => new Row<long, uint, float>(
            long.Parse(row.User, CultureInfo.InvariantCulture), uint.Parse(row.Item, CultureInfo.InvariantCulture), 0))
        .AsView();
}
