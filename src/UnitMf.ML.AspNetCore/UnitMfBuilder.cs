using Microsoft.Extensions.DependencyInjection;

namespace UnitMf.ML.AspNetCore;

/// <summary>Adds to one served model. <c>AddUnitMf</c> returns it.</summary>
public sealed class UnitMfBuilder
{
    private readonly IServiceCollection _services;
    private readonly string _name;

    internal UnitMfBuilder(IServiceCollection services, string name) => (_services, _name) = (services, name);

    /// <summary>Keeps the model current: a background service takes in the source's rows with <c>Update</c>.</summary>
    /// <remarks>
    /// It starts after the zip's <see cref="UnitMfModelParameters.OutcomePosition"/>, and refuses a zip that has none.
    /// Nothing is written, to the source or to the zip.
    /// </remarks>
    /// <typeparam name="TSource">The source, whose constructor may take scoped services.</typeparam>
    /// <exception cref="InvalidOperationException">The model has a source already.</exception>
    public UnitMfBuilder AddOutcomeSource<TSource>()
        where TSource : class, IUnitMfOutcomeSource =>
        AddOutcomeSource(services => ActivatorUtilities.CreateInstance<TSource>(services));

    /// <inheritdoc cref="AddOutcomeSource{TSource}" path="/summary|/remarks|/exception"/>
    /// <param name="create">Makes the source for one read, from a scope that disposes of it afterwards.</param>
    public UnitMfBuilder AddOutcomeSource(Func<IServiceProvider, IUnitMfOutcomeSource> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        if (_services.Any(each => each.ServiceType == typeof(IUnitMfOutcomeSource) && _name.Equals(each.ServiceKey)))
        {
            throw new InvalidOperationException(
                "The model has a source of outcomes already, and it can keep its position in only one. " +
                "Put all outcomes in one table, or give this source to a model of another name.");
        }

        _services.AddKeyedScoped(_name, (services, _) => create(services));
        return this;
    }
}
