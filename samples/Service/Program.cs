using UnitMf.ML.Service;

try
{
    await using WebApplication app = ModelService.Create(args);
    await app.RunAsync();
    return 0;
}
catch (Exception problem)
    when (problem is ArgumentException or IOException or InvalidDataException or UnauthorizedAccessException)
{
    await Console.Error.WriteLineAsync($"The service cannot start. {problem.Message}");
    return 1;
}
