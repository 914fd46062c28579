using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace UnitMf.ML.Cli.Tests;

/// <summary>The tool asks the library what a C# user could ask, apart from the listed plumbing.</summary>
public class ClientTests
{
    [Fact]
    public void The_tool_uses_no_other_internal_types_of_the_library()
    {
        string[] allowed =
        [
            // Streaming a large file into cells, and training on them without an IDataView.
            "CellAggregator", "CellColumns", "CellList", "CellReader", "CellSink", "DatedCell", "IdMap",
            "IUnitMfTrainer", "SizeLimit", "SummedCells", "TrainingSet", "UsageMaxima", "Workers",

            // Making any method from its name.
            "IVariationalOptions", "ReadyMethod",

            // Saying how attributes matched before training starts, which mattered after, and what is new to a model.
            "AttributeKind", "AttributeMatch", "ColumnRole", "IdColumn", "TrainedAttributes",

            // Checking a zip, and saving an updated model with the columns that it had.
            "BoundModel", "IdBinding", "KeyMap", "ModelZip", "PipelineCheck", "StockChain", "TemporaryFolder",

            // Writing files and values as the library does.
            "AtomicFile", "Digits", "Generic", "KeyNames",
        ];
        using var file = new PEReader(File.OpenRead(typeof(Tool).Assembly.Location));
        MetadataReader tool = file.GetMetadataReader();
        Assembly library = typeof(UnitMfModelParameters).Assembly;

        IEnumerable<string> used =
            from handle in tool.TypeReferences
            let reference = tool.GetTypeReference(handle)
            let type = library.GetType($"{tool.GetString(reference.Namespace)}.{tool.GetString(reference.Name)}")
            where type is { IsVisible: false }
            select type.Name;

        Assert.Equal(allowed.Order(), used.Order());
    }
}
