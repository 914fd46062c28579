using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>The users of a model, or its items, with all that belongs to that side.</summary>
internal readonly record struct SideView(ModelState State, IModelFamily Family, bool IsUsers)
{
    public SideView Other => this with { IsUsers = !IsUsers };

    public Beliefs Beliefs => State.Beliefs!;

    public ModelSide Model => IsUsers ? State.Users : State.Items;

    public Population Population => IsUsers ? Beliefs.Users : Beliefs.Items;

    public SideLayout Layout => IsUsers ? Family.Users : Family.Items;

    public CellCounts CellCounts => IsUsers ? State.Tried.OfUsers : State.Tried.OfItems;

    /// <summary>Reads a known id's features, and returns its offset.</summary>
    public float ReadFeatures(int index, Span<float> features)
    {
        Layout.Read(Model.Table, index, features);
        return Layout.ToFeatures(features);
    }
}
