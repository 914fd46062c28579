// The notebooks load this file as a script, which cannot have a namespace and has no project to turn nullable types on.
#nullable enable

/// <summary>A piece of work that an artist handed to a department, and whether its manager approved it.</summary>
internal sealed record Claim(string User, string Item, bool Approved);

/// <summary>What the studio knows of an artist before any claim.</summary>
internal sealed record Artist(string User, string TrainedIn, float Years);

/// <summary>
/// A synthetic log of a visual effects studio, by default shaped like the paper's: 312 artists, 25 departments, mostly
/// three departments an artist, at least ten claims a cell, and mostly high efficiencies.
/// </summary>
internal static class SyntheticClaims
{
    private const int Artists = 312;

    /// <summary>One row a craft. A department's work mostly needs its own craft, and partly the next.</summary>
    private static readonly string[][] s_departments =
    [
        ["modelling", "sculpting", "grooming", "environments", "props", "scanning"],
        ["animation", "rigging", "crowds", "layout", "matchmove", "previs"],
        ["lighting", "lookdev", "texturing", "rendering", "fx", "cloth"],
        ["compositing", "roto", "paint", "matte", "grading", "stereo", "editorial"],
    ];

    /// <summary>The claims. As each artist's begin, the list, if there is one, gets what is known of them.</summary>
    public static IEnumerable<Claim> Generate(int seed, int departmentsEach = 3, List<Artist>? artists = null)
    {
        Random random = new(seed), career = new(seed + 1);
        var departments = s_departments
            .SelectMany((names, craft) => names.Select(name => (Name: name, Craft: craft, Bar: Normal(-0.8, 0.25))))
            .ToArray();

        for (int artist = 1; artist <= Artists; artist++)
        {
            double talent = Normal(0, 0.4);
            double[] crafts = [.. s_departments.Select(_ => talent + Normal(0, 0.6))];

            // Artists mostly stay within their best craft, which is what makes the other cells worth predicting.
            int home = Array.IndexOf(crafts, crafts.Max());
            int school = career.NextDouble() < 0.7 ? home : career.Next(crafts.Length);
            double years = Math.Round(Math.Exp(1 + talent + career.NextDouble()));
            artists?.Add(new Artist($"artist{artist:D3}", s_departments[school][0], (float)years));

            int count = departmentsEach + (random.NextDouble() < 0.8 ? 0 : random.Next(1, 3));
            var joined = departments.OrderBy(one => random.NextDouble() / (one.Craft == home ? 4 : 1)).Take(count);
            foreach ((string name, int craft, double bar) in joined)
            {
                double ability = (0.8 * crafts[craft]) + (0.2 * crafts[(craft + 1) % crafts.Length]);
                for (int claims = 10 + (int)Math.Exp(Normal(2.5, 1)); claims > 0; claims--)
                {
                    yield return new Claim($"artist{artist:D3}", name, Approved: Normal(ability, 1) > bar);
                }
            }
        }

        double Normal(double mean, double deviation) =>
            MathNet.Numerics.Distributions.Normal.Sample(random, mean, deviation);
    }
}
