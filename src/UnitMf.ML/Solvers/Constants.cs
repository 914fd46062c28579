using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

// The constants of the default solver, by topic. docs/variational-solver.md says on what data they were chosen.

/// <summary>Samples that stand for all members, or for all pairs.</summary>
internal static class SampleConstants
{
    /// <summary>Enough to know the moments of a side, to choose anchors among, or to size own parts by.</summary>
    public const int MostSampled = 4096;

    /// <summary>The members or the cells that are compared with each other. A solve costs their cube.</summary>
    public const int MostInKernel = 512;
}

/// <summary>The patterns of cells that serve as covariates.</summary>
internal static class CovariateConstants
{
    /// <summary>The most numbers in a pattern.</summary>
    public const int MostVectors = 24;

    /// <summary>A side needs this many members for each number in a pattern, or the signal drowns.</summary>
    public const int MembersPerVector = 4;

    /// <summary>Keeps the items with the fewest cells from taking a vector each.</summary>
    public const int ItemPrior = 5;

    /// <summary>A pattern with less than this share of the first one's strength does not set people apart.</summary>
    public const double LeastStrength = 0.25;

    /// <summary>A sparse random matrix has a second strength below this share of an endless one's.</summary>
    public const double ChanceShare = 0.85;

    /// <summary>
    /// Slopes start almost free, or the factors that only patterns show are off before they are learned.
    /// </summary>
    public const float PatternStartRidge = 1;

    /// <summary>A level is shrunk toward the overall rate, as if by this many cells.</summary>
    public const int LevelPrior = 2;
}

/// <summary>The refit of each side's prior.</summary>
internal static class PriorConstants
{
    /// <summary>
    /// The slopes' step is at most a plain regression's, divided by this. At 1 it crawls where members have few cells.
    /// Below a half it diverges along covariates that single out the members with many.
    /// </summary>
    public const double LeastInformation = 0.6;

    /// <summary>
    /// A pattern acts through a product of both sides' slopes, whose evidence a posterior that keeps the sides apart
    /// understates. So a pattern that the cells pin down has its ridge lowered by about this share.
    /// </summary>
    public const double PatternAllowance = 0.45;

    /// <summary>
    /// Degrees of freedom that an attribute must earn first: of many columns, some fit a small side by luck.
    /// </summary>
    public const double AttributeHandicap = 2;

    /// <summary>Bounds on a group's ridge, so that it can neither vanish nor overflow.</summary>
    public const double LeastRidge = 0.01, MostRidgePerMember = 1e3;
}

/// <summary>The noise level, and each member's scale.</summary>
internal static class NoiseConstants
{
    /// <summary>Stands in for a variance of 0, as of data that the model fits exactly.</summary>
    public const double LeastDispersion = 1e-7;

    /// <summary>A floor always remains, so that no cell's trials can outweigh all others.</summary>
    public const double MostDueToTrials = 0.98;

    /// <summary>Trials that proved worthless keep a trace, since 0 says that they were all alike.</summary>
    public const double LeastDueToTrials = 1e-6;

    /// <summary>Trials beyond this are as good as infinite, and would overflow the level's floats.</summary>
    public const double MostTrials = 1e12;

    /// <summary>A member's scale is shrunk toward 1, as if by this many typical cells.</summary>
    public const float ScalePrior = 30;

    /// <summary>Bounds that keep one member from vanishing, or from outweighing its side.</summary>
    public const float LeastReliability = 0.2f, MostReliability = 100;

    /// <summary>Counts are taken to scatter as binomials do until they have about this many successes.</summary>
    public const double SuccessPrior = 3;

    /// <summary>Rates nearer than this to 0 or 1 are rare. Below the least, floats would overflow.</summary>
    public const double RareRate = 1e-2, LeastRate = 1e-6;
}

/// <summary>One member's Newton step.</summary>
internal static class StepConstants
{
    /// <summary>Beyond this a score is within 10⁻⁹ of 0 or 1, and is treated as if it stood here.</summary>
    public const float Reach = 6;

    /// <summary>
    /// The most that a step may move the affinities, as a root mean square; a tail's Newton step overshoots.
    /// </summary>
    public const float LongestStep = 1.5f;

    /// <summary>Alternating steps zigzag; going a little past each optimum saves sweeps.</summary>
    public const float OverRelaxation = 1.3f;

    /// <summary>Lifts the diagonal above rounding error, so the Hessian stays definite. It moves no optimum.</summary>
    public const float Stiffening = 1 + 1e-5f;

    /// <summary>A spread beyond this says nothing more: the score is then anywhere in [0,1].</summary>
    public const float WidestSpread = 4;

    /// <summary>Passes of coordinate descent for a member of EMF. The next sweep goes on from where they end.</summary>
    public const int DescentPasses = 2;

    /// <summary>About this share of a member's covariance lies beyond EMF's constraints.</summary>
    public const double CutByConstraints = 0.25;
}

/// <summary>When a fit ends.</summary>
internal static class StoppingConstants
{
    public const int DefaultMaxSweeps = 300;

    /// <summary>The default tolerance grows with the cells, between the first two.</summary>
    public const double TightestTolerance = 5e-4, LoosestTolerance = 6e-3, TolerancePerCell = 4e-9;

    /// <summary>A warm start needs about this many sweeps to take in new cells, which its loss hardly shows.</summary>
    public const int LeastWarmSweeps = 11;

    /// <summary>A warm start finds no new factors, so it is for data of at most this many times a cold fit's.</summary>
    public const double MostWarmGrowth = 1.125;

    /// <summary>A squared error below this, or a change in one, is rounding, unless the rates are rare.</summary>
    public const double Resolution = 1e-10;

    /// <summary>Steps that overshoot make the loss zigzag, and each swing is a few times the next.</summary>
    public const double NearlyCalm = 2.5;

    /// <summary>A swing of the loss that is at least this share of the one before is not dying down.</summary>
    public const double LastingSwing = 0.8;
}

/// <summary>Where a fit of SMF starts.</summary>
internal static class SmfStartConstants
{
    /// <summary>How many sweeps a sample of the users gets, where there is one.</summary>
    public const int SampledSweeps = 6;

    /// <summary>The least that a sample keeps.</summary>
    public const int SampledCellsPerItem = 1000, SampledUsers = 2000;

    /// <summary>Bounds on the users for each one sampled. Below the first nothing is saved.</summary>
    public const int LeastThinning = 4, MostThinning = 16;

    /// <summary>
    /// This many of the users' factors start as their leading patterns, with almost no variance of their own. A taste
    /// that shows in what people choose is faint in their values, and from a random start it is switched off before its
    /// slopes are learned.
    /// </summary>
    public const int PatternFactors = 2;

    /// <summary>Their variance, in all and of their own, over that of a random factor.</summary>
    public const double PatternVariance = 8, OwnVariance = 0.01;

    /// <summary>With fewer cells a user, as a geometric mean, most patterns are too rough to be factors.</summary>
    public const double LeastCellsPerUser = 3.25;

    /// <summary>A lower rank has no factors to spare for that.</summary>
    public const int LeastRankForPatterns = 8;
}

/// <summary>How SMF finds its rank.</summary>
internal static class RankConstants
{
    /// <summary>The rank to start from, and the least step by which it grows: one 512-bit vector.</summary>
    public const int RankStep = VectorWidths.MaxLanes;

    public const int MaxFoundRank = 128;

    /// <summary>
    /// Of the priors only the slopes are learned for so many sweeps after factors have been given random values.
    /// </summary>
    public const int FixedSweeps = 3;

    /// <summary>
    /// The share of the noise that is kept when factors are added. What they are to explain has passed for noise so
    /// far, and under all of it they may be switched off before they find their directions. Under much less they fit
    /// noise, which takes dozens of sweeps to unlearn, and meanwhile looks like a reason to add still more.
    /// </summary>
    public const float NoiseAfterGrowth = 0.6f;

    /// <summary>
    /// From this rank on, the sweeps in which added factors settle are many and dear. So the rank grows by two steps at
    /// once, and more of the noise is kept.
    /// </summary>
    public const int WideRank = 64;

    /// <inheritdoc cref="WideRank"/>
    public const float NoiseAfterWideGrowth = 0.75f;

    /// <summary>A factor with less <see cref="PrincipalFactors.Usage"/> is off; the gap around this is wide.</summary>
    public const double LeastUsage = 1e-3;

    /// <summary>Noise can give a factor this share of the least variance that the solver is sure to find.</summary>
    public const double FaintShare = 0.5;

    /// <summary>An added factor that faint is noise if the one before it has this many times its signal.</summary>
    public const double SignalGap = 10;

    /// <summary>The rank is judged once the loss changes by less than this share.</summary>
    public const double NearlySettled = 0.02;
}

/// <summary>Where a fit of EMF starts, and its priors.</summary>
internal static class EmfStartConstants
{
    /// <summary>The pilot's tolerance, as a multiple of a full fit's.</summary>
    public const double PilotLooseness = 3;

    /// <summary>A simplex needs more corners than the space that it encloses has dimensions.</summary>
    public const double SkillsPerFactor = 1.25;

    /// <summary>The prior variance of an item's needs, summed over the skills.</summary>
    public const double NeedVariance = 0.15;

    /// <summary>A user's first skills lie this many times as far from their mean as the pilot's scores do.</summary>
    public const float Stretch = 2;
}

/// <summary>Groups of users and items that share few cells.</summary>
internal static class GroupConstants
{
    /// <summary>Bounds the search, whose cost grows with their cube.</summary>
    public const int MostGroups = 64;

    /// <summary>All pairs are listed in one process, at 12 bytes each, which a cluster's cells may outgrow.</summary>
    public const int MostCells = 1 << 28;

    /// <summary>A separate group shares fewer cells than this share of those that shape its factors.</summary>
    public const double MostShared = 0.25;

    /// <summary>Items point the same way above this cosine. One that two groups share has 0.71 with each.</summary>
    public const double LeastCosine = 0.85;

    /// <summary>A fit links two groups only with this many shared cells for each entry of a rank × rank map.</summary>
    public const int LinksPerEntry = 4;
}

/// <summary>The encoding of attributes, and the kernel that scores ids from them.</summary>
internal static class AttributeConstants
{
    /// <summary>
    /// Each group has a ridge and a kernel weight to learn. Past this many, like columns share theirs.
    /// </summary>
    public const int MostGroups = 32;

    /// <summary>A member's features cost their square in each sweep.</summary>
    public const int MostFeatures = 192, MostFeaturesOfGroup = 128;

    /// <summary>
    /// A larger table is sampled. A word that is rare in so many rows would be lost in the features anyway, and each
    /// row that the kernel's weights are fitted to costs the square of the centres.
    /// </summary>
    public const int MostRows = 1 << 14;

    /// <summary>Bounds the words, or a vector's slots, that a model keeps for one column.</summary>
    public const int MostTerms = 4096;

    /// <summary>The quantiles that a number is ranked by, and the hat functions of that rank.</summary>
    public const int Quantiles = 64, Hats = 8;

    /// <summary>The gradient steps of the search for the kernel's weights.</summary>
    public const int KernelSteps = 20;

    /// <summary>About how far each of those steps, which are Adam's, moves the log of a weight.</summary>
    public const double KernelStepSize = 0.4;

    /// <summary>The deviations of the logs' priors. A few dozen members cannot tell ten columns' worth apart.</summary>
    public const double GroupDeviation = 1.2, ConstantDeviation = 1.5;

    /// <summary>If not all members can be centres, at least this many are left to measure the error on.</summary>
    public const int LeastJudged = 100;
}

/// <summary>Learning how large the pairs' own parts are.</summary>
internal static class RecordConstants
{
    /// <summary>
    /// Without trials, it takes this many repeats to measure luck. Unless one pair has them all, they must also be this
    /// share of the cells: a stray second cell here and there is not worth the bytes of a record for every pair. The
    /// luck that repeats show is shrunk toward the solver's, as if by that many.
    /// </summary>
    public const double LeastRepeats = 10, LeastRepeatShare = 0.05;

    /// <summary>A dispersion below this share of the best record's luck makes no difference.</summary>
    public const double Unnoticed = 0.005;

    /// <summary>The search ends once the log likelihood has fallen this far below its best.</summary>
    public const double Hopeless = 5;

    /// <summary>Own parts below this share of the pure scores' variances count as none.</summary>
    public const double Negligible = 0.03;

    /// <summary>
    /// Records can then show that a model's variances are too large, by a factor down to the first. The factor's prior
    /// is the factor itself to the power of the second, so that it takes clear evidence.
    /// </summary>
    public const double LeastDoubt = 0.25, DoubtPrior = 10;
}

/// <summary>Taking new outcomes into a fitted model.</summary>
internal static class UpdateConstants
{
    /// <summary>A newcomer's cells are far fewer than usual this many deviations below the mean of their log.</summary>
    public const double FewCells = 2;

    /// <summary>
    /// For each of an id's parameters: the most old cells that one new outcome may have read, and the most in all. So
    /// the cost follows the outcomes. Beyond that many cells, a typical covariance is as good as the id's own.
    /// </summary>
    public const double OldCellsPerOutcome = 12, MostOldCells = 64;

    /// <summary>The most Newton steps toward an outcome's likeliest affinity.</summary>
    public const int ModeSteps = 16;

    /// <summary>A step below this is the last.</summary>
    public const double SettledMove = 0.03;

    /// <summary>A correction that rests on one gradient moves an id by at most this many deviations.</summary>
    public const double LongestPush = 10;

    /// <summary>One outcome takes at most this share of a variance away, so that rounding leaves it positive.</summary>
    public const double MostExplained = 0.9999;
}
