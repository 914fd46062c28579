using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using UnitMf.ML.AspNetCore;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds UnitMf models to an app's services.</summary>
public static class UnitMfServiceCollectionExtensions
{
    /// <summary>
    /// Adds a model that is reloaded whenever its zip changes, with an <see cref="IUnitMfModelProvider"/>, metrics and
    /// the health check <c>unitmf</c>. The app does not start without a good zip. <c>MapUnitMf</c> adds the routes.
    /// </summary>
    /// <param name="services">The app's services.</param>
    /// <param name="configure">Sets <see cref="UnitMfServiceOptions.ModelPath"/>, and any other options.</param>
    public static UnitMfBuilder AddUnitMf(this IServiceCollection services, Action<UnitMfServiceOptions> configure) =>
        services.AddUnitMf(Options.Options.DefaultName, configure);

    /// <summary>
    /// Adds one of several models. Its name is the key of its <see cref="IUnitMfModelProvider"/> and the name of its
    /// options, and its health check is <c>unitmf:name</c>.
    /// </summary>
    /// <param name="services">The app's services.</param>
    /// <param name="name">The model's name. A second call with one name configures the same model further.</param>
    /// <param name="configure">Sets <see cref="UnitMfServiceOptions.ModelPath"/>, and any other options.</param>
    public static UnitMfBuilder AddUnitMf(
        this IServiceCollection services, string name, Action<UnitMfServiceOptions> configure)
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(configure);
        services.AddOptions<UnitMfServiceOptions>(name).Configure(configure);
        if (!services.Any(each => each.ServiceType == typeof(ModelKeeper) && name.Equals(each.ServiceKey)))
        {
            AddModel(services, name);
        }

        return new UnitMfBuilder(services, name);
    }

    private static void AddModel(IServiceCollection services, string name)
    {
        services.AddLogging().AddMetrics().TryAddSingleton<ServiceMetrics>();
        services.ConfigureHttpJsonOptions(json => JsonContracts.Describe(json.SerializerOptions));
        services.AddOptionsWithValidateOnStart<UnitMfServiceOptions>(name).ValidateDataAnnotations();
        services.AddKeyedSingleton(name, (provider, _) => ModelKeeper.Create(provider, name));

        // AddHostedService would keep only the first model's, since all are of one type.
        services.AddSingleton<IHostedService>(Keeper);
        services.AddKeyedSingleton<IUnitMfModelProvider>(name, (provider, _) => Keeper(provider));
        if (name is "")
        {
            services.AddSingleton<IUnitMfModelProvider>(Keeper);
        }

        services.AddHealthChecks().Add(new HealthCheckRegistration(
            name is "" ? "unitmf" : $"unitmf:{name}",
            provider => new ModelHealthCheck(Keeper(provider)),
            failureStatus: null,
            tags: ["unitmf"]));

        ModelKeeper Keeper(IServiceProvider provider) => provider.GetRequiredKeyedService<ModelKeeper>(name);
    }
}
