using System.ComponentModel.DataAnnotations;

namespace UnitMf.ML.AspNetCore;

/// <summary>Where a served model comes from, and how it is kept current. They are read once, at the start.</summary>
public sealed class UnitMfServiceOptions
{
    private const string Shortest = "00:00:00.01", Longest = "1.00:00:00";
    private const string OutOfRange = "Set {0} to a time from 10 milliseconds to one day.";

    /// <summary>
    /// The zip, from <c>Model.Save</c> or <c>unitmf train</c>. A relative path starts at the app's content root. Treat
    /// a zip like a program: let only your training job write to its folder.
    /// </summary>
    [Required(ErrorMessage = "Set {0} to the model's zip.")]
    public string ModelPath { get; set; } = "";

    /// <summary>The time between looks at the zip and at any source of outcomes. The default is one second.</summary>
    [Range(typeof(TimeSpan), Shortest, Longest, ParseLimitsInInvariantCulture = true, ErrorMessage = OutOfRange)]
    public TimeSpan PollInterval { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>How long one read of the source may take before it counts as failed. The default is 30 s.</summary>
    [Range(typeof(TimeSpan), Shortest, Longest, ParseLimitsInInvariantCulture = true, ErrorMessage = OutOfRange)]
    public TimeSpan SourceTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Set it to false if the source's pairs were assigned or suggested, and not chosen by their users: that they were
    /// tried then says nothing. See <see cref="UnitMfUpdateOptions.UsePatterns"/>.
    /// </summary>
    public bool UsePatterns { get; set; } = true;
}
