namespace UnitMf.ML.Models;

/// <summary>The users or the items of a plan.</summary>
internal sealed class Party
{
    private readonly string _role;
    private readonly IdMap _known;

    /// <param name="ids">Those that take part, perhaps with repeats.</param>
    /// <param name="role">What a message calls one.</param>
    /// <param name="known">The model's ids of that side.</param>
    /// <param name="limitOf">An id's units.</param>
    public Party(IEnumerable<string> ids, string role, IdMap known, Func<string, int> limitOf)
    {
        (_role, _known) = (role, known);
        Ids = [.. ids.Distinct().Select(id => id ?? throw new ArgumentException($"A {role}'s id is null. Remove it."))];
        Room = Array.ConvertAll(Ids, id => limitOf(id));
        Keys = Array.ConvertAll(Ids, known.KeyOf);
    }

    public string[] Ids { get; }

    /// <summary>Each id's <see cref="IdMap.KeyOf">key</see> in the model.</summary>
    public int[] Keys { get; }

    /// <summary>How many more units each id has, beside its fixed ones.</summary>
    public int[] Room { get; }

    /// <summary>A plan without rules about ids never needs it.</summary>
    private Dictionary<string, int> Indices => field ??= Ids.Index().ToDictionary(id => id.Item, id => id.Index);

    public bool Has(string id) => Indices.ContainsKey(id);

    /// <summary>An id's index in the plan, or <see cref="IdMap.Unknown"/>.</summary>
    public int IndexOf(string id) => Indices.GetValueOrDefault(id, IdMap.Unknown);

    /// <summary>The model's index for one of the plan's, which may be <see cref="IdMap.Unknown"/>.</summary>
    public int InModel(int index) => IdMap.IndexOfKey(Keys[index]);

    /// <summary>A rule about an id that exists nowhere is a slip, and the id that it meant would escape it.</summary>
    public IEnumerable<string> Strangers(IEnumerable<string> named) =>
        from id in named.Distinct()
        where !Has(id) && _known.IndexOf(id) == IdMap.Unknown
        select $"A rule names the {_role} '{id}', which neither the plan nor the model has.";

    /// <summary>Takes the fixed pairs out of the room, and returns what is wrong with the limits.</summary>
    public List<string> Reserve(ILookup<string, string> partners) => Reserve(Room, partners, "limit");

    /// <summary>The same for any other limit that each id has, which a message calls by the given name.</summary>
    public List<string> Reserve(int[] room, ILookup<string, string> partners, string name)
    {
        List<string> faults = [];
        for (int index = 0; index < Ids.Length; index++)
        {
            string id = Ids[index];
            int limit = room[index], count = partners.Count > 0 ? partners[id].Count() : 0;
            if (limit < count)
            {
                faults.Add(FormattableString.Invariant($"The {_role} '{id}' has a {name} of {limit}") + (limit < 0
                    ? ", which is negative."
                    : $", but is fixed with '{string.Join("', '", partners[id])}'."));
            }

            room[index] -= count;
        }

        return faults;
    }
}
