namespace UnitMf.ML.Solvers.Variational;

#pragma warning disable CA2211, CA1810
internal static class Knob
{
    public static float P(string n, double d) => Environment.GetEnvironmentVariable(n) is { } s ? float.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : (float)d;
    public static float Ov, Het, RMin, RMax, Tau, Tol, TolMin, Nu, NuE, Grow, GrowAt, Use, Ex, Rg, Zv, Pv, EK, PTol, NewVar, GTau;
    public static double Ridge;
    public static int BoxPasses, SimplexPasses, Start, StartE, V;
    static Knob() => Load();
    public static void Load()
    {
        Ov = P("OV", 1); Het = P("HET", 30); RMin = P("RMIN", .02); RMax = P("RMAX", 100); Tau = P("TAU", .25); Tol = P("TOL", 4e-9); TolMin = P("TOLMIN", 5e-4);
        Nu = P("NU", 15); NuE = P("NUE", 10); Grow = P("GROW", .01); GrowAt = P("GROWAT", .02); Use = P("USE", .001); Ex = P("EX", 1.5); Rg = P("RG", .3); Zv = P("ZV", 1); Pv = P("PV", 1); EK = P("EK", 1.25); PTol = P("PTOL", 3);
        NewVar = P("NEWVAR", 1); GTau = P("GTAU", .5);
        Ridge = P("RIDGE", 20); BoxPasses = (int)P("BOX", 4); SimplexPasses = (int)P("SIMPLEX", 2); Start = (int)P("START", 3); StartE = (int)P("STARTE", 0); V = (int)P("V", 0);
    }
}
