using UnitMf.ML.Cli;
using UnitMf.ML.Cli.Output;

return await Tool.RunAsync(args, Terminal.OfProcess());
