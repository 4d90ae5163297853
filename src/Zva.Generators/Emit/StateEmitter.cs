using Zva.Dsl.Expressions;
using Zva.Generators.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Emit;

/// <summary>Writes <c>Slot</c>, which says where each value lies, and <c>State</c>, which reads it by name.</summary>
internal static class StateEmitter
{
    public static void Emit(ExpressionWriter writer, CodeWriter code)
    {
        var layout = writer.Layout;
        code.Summary("The position of each value in a state: the variables, then the values derived from them.");
        code.Block("file static class Slot", () =>
        {
            foreach (var family in writer.Model.Variables)
            {
                code.Line(family.Index is { } index
                    ? $"public static int {layout.NameOf(family)}(int index) => {CSharp.Shift("index", index.From, layout.FirstSlot(family))};"
                    : $"public const int {layout.NameOf(family)} = {layout.FirstSlot(family)};");
            }

            foreach (var derived in layout.Derived)
            {
                code.Line($"public const int {layout.NameOf(derived)} = {layout.SlotOf(derived)};");
            }
        });

        code.Summary("A state of the model: a view of its slots by name.");
        code.Block("file readonly struct State(int[] slots)", () =>
        {
            code.Line("public readonly int[] Slots = slots;");
            foreach (var family in writer.Model.Variables)
            {
                code.Summary(Summary(family));
                string member = layout.Member(family, family.Index is null ? null : "index");
                code.Line($"public int {layout.Member(family, family.Index is null ? null : "int index")} => Slots[Slot.{member}];");
            }

            foreach (var derived in layout.Derived)
            {
                string name = layout.NameOf(derived);
                code.Summary($"Derived: {writer.Doc(derived.Body)}");
                code.Line(derived.Body.Type == ExprType.Condition
                    ? $"public bool {name} => Slots[Slot.{name}] != 0;"
                    : $"public int {name} => Slots[Slot.{name}];");
            }
        });
    }

    private static string Summary(VariableFamily family)
    {
        string range = family.Index is { } index ? $", for an index from {CSharp.Integer(index.From)} to {CSharp.Integer(index.To)}" : "";
        return family.Kind switch
        {
            VariableKind.Component => $"The failed units of {CSharp.Doc(family.Name)}{range}.",
            VariableKind.Link => $"1 while a link of line {family.Span.Line} is failed{range}.",
            _ => $"The variable {CSharp.Doc(family.Name)}{range}.",
        };
    }
}
