namespace UnitMf.ML.Models;

/// <summary>Checks the constants of a baseline's state, which may come from a damaged file.</summary>
internal static class BaselineConstants
{
    public static double ReadMean(ModelState state) => state.Constants is [>= 0 and <= 1 and double mean]
        ? mean
        : throw new InvalidDataException("The mean is not one number in [0,1].");

    public static void RequireNone(ModelState state)
    {
        if (state.Constants.Length > 0)
        {
            throw new InvalidDataException("The model has constants that its method does not use.");
        }
    }
}
