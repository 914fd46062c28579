using System.Reflection;

namespace UnitMf.ML.Tests.Contract;

/// <summary>
/// A trainer with one of its solvers. The list comes from the catalog by reflection, so a new trainer is held to the
/// contract without anyone having to remember it.
/// </summary>
internal sealed class Method
{
    private static readonly Dictionary<string, Method> s_byName = Discover().ToDictionary(method => method.Name);

    private readonly MethodInfo _entry;
    private readonly UnitMfSolver? _solver;
    private readonly Lazy<IPredictionTransformer<UnitMfModelParameters>> _fitted;

    private Method(MethodInfo entry, UnitMfSolver? solver)
    {
        (_entry, _solver) = (entry, solver);
        _fitted = new(() => Fit(Planted.Train.AsView()));
    }

    public static TheoryData<string> All => Where(_ => true);

    /// <summary>The methods that tell one pair from another, which is all but the mean.</summary>
    public static TheoryData<string> Personal => Where(method => method.Name != "Mean");

    public static TheoryData<string> Factorizations => Where(method => method.HasFactors);

    public string Name => _solver is null ? _entry.Name : $"{_entry.Name}.{_solver}";

    public bool IsBounded => Name is not ("Mf" or "Nmf");

    public bool HasFactors => OptionsType(_entry).IsSubclassOf(typeof(FactorizationOptions));

    /// <summary>The method at its defaults on <see cref="Planted.Train"/>, fitted once for all tests.</summary>
    public IPredictionTransformer<UnitMfModelParameters> Fitted => _fitted.Value;

    public static Method Named(string name) => s_byName[name];

    /// <summary>Creates the trainer, with the seed 1 unless <paramref name="configure"/> says otherwise.</summary>
    public IEstimator<ITransformer> Create(Action<UnitMfOptions>? configure = null, MLContext? ml = null)
    {
        var options = (UnitMfOptions)Activator.CreateInstance(OptionsType(_entry))!;
        options.Seed = 1;
        options.GetType().GetProperty(nameof(SmfTrainer.Options.Solver))?.SetValue(options, _solver);
        configure?.Invoke(options);
        return Invoke(_entry, (ml ?? Views.Ml).Regression.Trainers, options);
    }

    /// <summary>Creates the trainer through the overload that takes column names.</summary>
    public IEstimator<ITransformer> CreateWithColumns(MLContext ml, params string[] columns) => Invoke(
        _entry.DeclaringType!.GetMethods().Single(other => other.Name == _entry.Name && other != _entry),
        [ml.Regression.Trainers, .. columns]);

    public IPredictionTransformer<UnitMfModelParameters> Fit(IDataView data, Action<UnitMfOptions>? configure = null) =>
        (IPredictionTransformer<UnitMfModelParameters>)Create(configure).Fit(data);

    private static TheoryData<string> Where(Func<Method, bool> wanted) =>
        [.. s_byName.Values.Where(wanted).Select(method => method.Name)];

    private static IEnumerable<Method> Discover() =>
        from type in typeof(UnitMfCatalog).Assembly.ExportedTypes
        from entry in type.GetMethods(BindingFlags.Public | BindingFlags.Static)
        where entry.GetParameters() is [_, { ParameterType: var options }]
            && options.IsSubclassOf(typeof(UnitMfOptions))
        from solver in OptionsType(entry).GetProperty(nameof(SmfTrainer.Options.Solver)) is null
            ? [null]
            : Enum.GetValues<UnitMfSolver>().Cast<UnitMfSolver?>()
        select new Method(entry, solver);

    private static Type OptionsType(MethodInfo entry) => entry.GetParameters()[1].ParameterType;

    private static IEstimator<ITransformer> Invoke(MethodInfo entry, params object[] arguments) =>
        (IEstimator<ITransformer>)entry.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
}
