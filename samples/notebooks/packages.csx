// Installs the packages that the notebooks use, at the versions that this checkout's build files give.
using System.Xml.Linq;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;

string unitMfVersion = XDocument.Load("../../src/Directory.Build.props").Descendants("Version").Single().Value;
string oxyPlotVersion = XDocument.Load("../../Directory.Packages.props").Descendants("PackageVersion")
    .Single(package => package.Attribute("Include").Value == "OxyPlot.Core").Attribute("Version").Value;

await Kernel.Root.SendAsync(new SubmitCode(
    $"""
    #r "nuget: UnitMf.ML, {unitMfVersion}"
    #r "nuget: OxyPlot.Core, {oxyPlotVersion}"
    """,
    targetKernelName: "csharp"));
