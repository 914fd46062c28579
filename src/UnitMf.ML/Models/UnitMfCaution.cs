namespace UnitMf.ML;

/// <summary>Something that a model's data cannot answer, or that its training left unfinished.</summary>
/// <param name="Kind">What it is about.</param>
/// <param name="Message">What is uncertain, with some of the ids, and what would help.</param>
public sealed record UnitMfCaution(CautionKind Kind, string Message);

/// <summary>What a <see cref="UnitMfCaution"/> is about.</summary>
public enum CautionKind
{
    /// <summary>Groups of users and items share few or no cells, so little is known of pairs across them.</summary>
    SeparateGroups,

    /// <summary>Some users, or some items, have so few cells that their scores rest mostly on the others.</summary>
    FewCells,

    /// <summary>Training reached its limit of iterations before it settled.</summary>
    NotConverged,
}
