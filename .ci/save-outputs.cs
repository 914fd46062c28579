#:property PublishAot=false
// Copies the outputs of a notebook that dotnet-repl has run into the notebook itself. It leaves out the time stamps and
// the progress of installing packages, which differ on every run. Usage: RUN.ipynb NOTEBOOK.ipynb
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

JsonNode run = JsonNode.Parse(File.ReadAllText(args[0]))!, notebook = JsonNode.Parse(File.ReadAllText(args[1]))!;
foreach ((JsonNode? cell, JsonNode? ran) in notebook["cells"]!.AsArray().Zip(run["cells"]!.AsArray()))
{
    if (cell!["outputs"] is not null)
    {
        bool installs = cell["source"]![0]!.ToString() == "#load \"packages.csx\"";
        cell["outputs"] = installs ? new JsonArray() : ran!["outputs"]!.DeepClone();
    }
}

var format = new JsonSerializerOptions
{
    WriteIndented = true,
    IndentSize = 1,
    NewLine = "\n",
    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
};
File.WriteAllText(args[1], notebook.ToJsonString(format) + "\n");
