using Zva.Dsl.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Expressions;

/// <summary>Where each variable and derived value lies among a state's slots, and what the generated code calls it.</summary>
internal sealed class Layout
{
    private readonly Dictionary<object, (string Name, int First)> places = [];

    public Layout(LoweredModel model)
    {
        var names = new MemberNames("State", "Slot", "Slots");
        int next = 0;
        foreach (var family in model.Variables)
        {
            places[family] = (names.Take(family.Kind == VariableKind.Var ? family.Name : $"{family.Name}_failed"), next);
            next += family.Count;
        }

        Derived = [.. model.Definitions.Where(definition => definition.IsDerived)];
        foreach (var derived in Derived)
        {
            places[derived] = (names.Take(derived.Name), next++);
        }
    }

    public IReadOnlyList<Definition> Derived { get; }

    public string NameOf(VariableFamily family) => places[family].Name;

    public string NameOf(Definition derived) => places[derived].Name;

    public int FirstSlot(VariableFamily family) => places[family].First;

    public int SlotOf(Definition derived) => places[derived].First;

    /// <summary>The member of <c>State</c> or <c>Slot</c> for a variable, given the code of its index if it has one.</summary>
    public string Member(VariableFamily family, string? index) => index is null ? NameOf(family) : $"{NameOf(family)}({index})";
}
