namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>Gives each test a running service of its own.</summary>
/// <param name="firstZip">What it serves at the start.</param>
public abstract class ServiceTest(byte[] firstZip) : IAsyncLifetime
{
    private protected RunningService Service { get; private set; } = null!;

    public async Task InitializeAsync() => Service = await RunningService.Start(firstZip);

    public async Task DisposeAsync() => await Service.DisposeAsync();

    /// <summary>Replaces the zip, and waits until the service answers from the new one.</summary>
    private protected async Task<UnitMfModelParameters> Serve(Zip zip)
    {
        Service.RenameIntoPlace(zip.Bytes);
        await Service.Until(zip);
        return zip.Model;
    }
}
