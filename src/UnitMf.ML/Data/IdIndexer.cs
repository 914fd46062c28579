using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Numbers the ids of a cursor's column from 0, in order of first appearance.</summary>
/// <remarks>Reading and numbering are two steps, so that a row which is then skipped leaves no id behind.</remarks>
internal abstract class IdIndexer
{
    /// <summary>How many ids have a number so far.</summary>
    public abstract int Count { get; }

    /// <summary>Reads the current row's id. Returns false if it is missing: empty text, or the key 0.</summary>
    public abstract bool Read();

    /// <summary>The number of the id last read; a new id gets the next one.</summary>
    public abstract int Index();

    /// <summary>The number here of an id that another indexer of the same column has numbered.</summary>
    public abstract int Adopt(IdIndexer other, int index);

    /// <summary>The ids as text, in the order of their numbers.</summary>
    public abstract IdMap ToIdMap();

    /// <summary>How a model with these ids finds them in the same column later.</summary>
    public abstract IdBinding ToBinding();
}
