using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace UnitMf.ML.Tests;

/// <summary>
/// The package's folders are layers. Public types share one namespace, so only the compiler can tell which folder a
/// name comes from.
/// </summary>
public class LayerTests
{
    /// <summary>From the top down.</summary>
    private static readonly string[] s_layers =
        ["Catalog", "Trainers", "Evaluation", "Persistence", "Data", "Solvers", "Models", "Cells", "Numerics"];

    private static readonly string s_root = Path.Combine(Repository.Root, "src", "UnitMf.ML");

    private static readonly SyntaxTree[] s_files =
    [
        .. from folder in Directory.GetDirectories(s_root)
           where Path.GetFileName(folder) is not ("bin" or "obj")
           from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
           select CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: file),
    ];

    private static readonly Lazy<(SyntaxTree File, INamedTypeSymbol Type)[]> s_uses = new(FindUses);

    [Fact]
    public void Every_folder_is_a_layer() => Assert.Equal(s_layers.Order(), s_files.Select(LayerOf).Distinct().Order());

    [Fact]
    public void A_layer_uses_only_those_below_it()
    {
        var uses = (
            from use in s_uses.Value
            from place in use.Type.Locations
            where place.IsInSource
            select (use.File, use.Type, Steps: Depth(place.SourceTree!) - Depth(use.File)))
            .ToLookup(use => use.Steps < 0);

        Assert.Contains(uses[false], use => use.Steps > 0);
        Assert.Empty(uses[true].Select(use => $"{Path.GetFileName(use.File.FilePath)} uses {use.Type}").Distinct());
    }

    [Fact]
    public void From_the_solvers_down_no_type_of_ML_NET_is_known() => Assert.Equal(
        ["Catalog", "Data", "Evaluation", "Persistence", "Trainers"],
        s_uses.Value
            .Where(use => $"{use.Type.ContainingAssembly}".StartsWith("Microsoft.ML", StringComparison.Ordinal))
            .Select(use => LayerOf(use.File)).Distinct().Order());

    [Fact]
    public void A_namespace_is_public_or_names_its_layer() => Assert.All(s_files, file => Assert.Contains(
        file.GetRoot().DescendantNodes().OfType<FileScopedNamespaceDeclarationSyntax>().Single().Name.ToString(),
        (string[])["Microsoft.ML", "UnitMf.ML", $"UnitMf.ML.{LayerOf(file)}"]));

    private static string LayerOf(SyntaxTree file) =>
        Path.GetRelativePath(s_root, file.FilePath).Split(Path.DirectorySeparatorChar)[0];

    private static int Depth(SyntaxTree file) => Array.IndexOf(s_layers, LayerOf(file));

    /// <summary>Each file with every type that it names, or whose member it names.</summary>
    private static (SyntaxTree, INamedTypeSymbol)[] FindUses()
    {
        SyntaxTree implicitUsings = CSharpSyntaxTree.ParseText(string.Concat(
            from name in (string[])["", ".Collections.Generic", ".IO", ".Linq", ".Threading", ".Threading.Tasks"]
            select $"global using System{name};"));
        var compilation = CSharpCompilation.Create(
            "Layers",
            [.. s_files, implicitUsings],
            from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            where !Path.GetFileName(path).StartsWith("UnitMf", StringComparison.Ordinal)
            select MetadataReference.CreateFromFile(path));
        return
        [
            .. from file in s_files
               let model = compilation.GetSemanticModel(file)
               from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               let symbol = model.GetSymbolInfo(name).Symbol
               let type = symbol as INamedTypeSymbol ?? symbol?.ContainingType
               where type is not null
               select (file, type),
        ];
    }
}
