using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A user or an item that an update has outcomes for.</summary>
/// <param name="index">Its index.</param>
/// <param name="layout">Its side's layout.</param>
internal sealed class MovingId(int index, SideLayout layout)
{
    public int Index => index;

    /// <summary>The number of its new outcomes, and the sum of their values.</summary>
    public (int Count, double Sum) Values { get; set; }

    /// <summary>The known ids that it has tried for the first time, and its trials with them.</summary>
    public (int Count, double Trials) Met { get; set; }

    /// <summary>The sum of those ids' <see cref="Profiles"/>; null if there are none.</summary>
    public float[]? ProfileSum { get; set; }

    /// <summary>Its posterior; null until it is opened, and again once it is closed.</summary>
    public NormalVector? Parameters { get; set; }

    /// <summary>What its mean gives a partner; see <see cref="SideLayout.ToFeatures"/>.</summary>
    public float[] Features { get; private set; } = [];

    /// <inheritdoc cref="Features"/>
    public float Offset { get; private set; }

    public float Reliability { get; set; } = 1;

    /// <summary>Whether it stays as it is, and only lends its uncertainty.</summary>
    public bool IsHeld { get; init; }

    /// <inheritdoc cref="NormalVector.Absorb"/>
    public void Absorb(double step, double precision)
    {
        if (!IsHeld)
        {
            Parameters!.Absorb(step, precision);
            RefreshFeatures();
        }
    }

    /// <summary>Moves the mean as if this gradient were added to the log posterior.</summary>
    public void Push(ReadOnlySpan<float> gradient)
    {
        double deviations = Math.Sqrt(Parameters!.Project(gradient));
        if (double.IsFinite(deviations))
        {
            Absorb(step: Math.Min(1, UpdateConstants.LongestPush / deviations), precision: 0);
        }
    }

    public void RefreshFeatures()
    {
        Features = Features is [] ? new float[Parameters!.Mean.Length] : Features;
        Parameters!.Mean.CopyTo(Features.AsSpan());
        Offset = layout.ToFeatures(Features);
    }
}
