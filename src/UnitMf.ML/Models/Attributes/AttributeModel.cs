using System.Numerics.Tensors;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>What a side's attributes say of a member that has no cell.</summary>
/// <param name="Encoder">Turns attributes into features.</param>
/// <param name="Kernel">Turns features into similarities with some trained members.</param>
/// <param name="Weights">For each of the solver's parameters, what each similarity adds to it.</param>
/// <param name="Mean">What they are added to.</param>
/// <param name="Covariance">The covariance of members around such predictions, as a lower triangle.</param>
/// <param name="Spread">The variance that this gives a typical affinity.</param>
/// <param name="Shares">For each group, the share of the variance between members that it accounts for.</param>
internal sealed record AttributeModel(
    AttributeEncoder Encoder,
    AttributeKernel Kernel,
    double[][] Weights,
    double[] Mean,
    float[] Covariance,
    float Spread,
    float[] Shares)
{
    /// <summary>Below this share, an attribute is of no use.</summary>
    private const float LeastShare = 0.005f;

    public AttributeImportance[] Importances =>
    [
        .. Encoder.Groups
            .Zip(Shares, (group, share) => new AttributeImportance(group.Name, share < LeastShare ? 0 : share))
            .OrderByDescending(attribute => attribute.Share),
    ];

    /// <summary>The expected parameters of a member that has attributes.</summary>
    public float[] Predict(MemberAttributes attributes, int member)
    {
        Span<float> features = stackalloc float[Encoder.Width];
        attributes.Encode(member, features);
        double[] similarities = Kernel.Evaluate(features);
        return
        [
            .. Weights.Select((weights, k) => (float)(Mean[k] + TensorPrimitives.Dot<double>(weights, similarities))),
        ];
    }
}

/// <summary>
/// The similarity of features x to those of each centre c: 1 + <paramref name="Linear"/> x·c +
/// <paramref name="Smooth"/> / (1 + <paramref name="Sharpness"/> ‖x − c‖²). The last term follows curves and
/// interactions, and its long tail copes with a column on which two members differ wholly.
/// </summary>
/// <param name="Scales">What each feature is first multiplied by; columns of little use get little.</param>
/// <param name="Centres">The features of some trained members, so scaled.</param>
/// <param name="Linear">The weight of the linear term.</param>
/// <param name="Smooth">The weight of the smooth term.</param>
/// <param name="Sharpness">How fast that falls with distance.</param>
internal sealed record AttributeKernel(float[] Scales, RowTable Centres, double Linear, double Smooth, double Sharpness)
{
    private readonly RowTable _byFeature = RowTable.Of(Centres.Width, Centres.Count, (k, centre) => Centres[centre][k]);

    private readonly double[] _squaredNorms =
        [.. Enumerable.Range(0, Centres.Count).Select(centre => PortableDot.Of(Centres[centre], Centres[centre]))];

    public double[] Evaluate(ReadOnlySpan<float> features)
    {
        Span<float> scaled = stackalloc float[Scales.Length], products = stackalloc float[_byFeature.Stride];
        TensorPrimitives.Multiply(features, Scales, scaled);
        RowKernel.For(VectorWidths.Best).Multiply(scaled, scaled.Length, _byFeature, products);
        double squaredNorm = PortableDot.Of(scaled, scaled);
        double[] similarities = new double[Centres.Count];
        for (int centre = 0; centre < similarities.Length; centre++)
        {
            double distance = double.MaxNative(squaredNorm + _squaredNorms[centre] - (2.0 * products[centre]), 0);
            similarities[centre] = 1 + (Linear * products[centre]) + (Smooth / (1 + (Sharpness * distance)));
        }

        return similarities;
    }
}
