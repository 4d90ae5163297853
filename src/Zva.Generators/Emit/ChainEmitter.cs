using Zva.Dsl.Expressions;
using Zva.Generators.Expressions;
using Zva.Generators.Shapes;
using Zva.Generators.Writing;

namespace Zva.Generators.Emit;

/// <summary>Writes the method that tells the runtime of the model's variables and commands.</summary>
internal sealed class ChainEmitter(ExpressionWriter writer, ReadsWriter reads, CodeWriter code)
{
    private readonly LoweredModel model = writer.Model;
    private readonly Dictionary<string, string> labelTables = [];

    public void Emit()
    {
        code.Summary("Checks the parameters, and lists the variables and the commands in the kernel's order.");
        code.Block("private static CompiledModel Chain(Kernel k)", () =>
        {
            foreach (var rule in model.Requirements)
            {
                Each(rule.Index, "Requirement", scope => CSharp.List("ModelBuilder.Require(", [
                    writer.Write(rule.Holds, scope).Text,
                    CSharp.String(rule.Rule),
                    writer.Write(rule.Value, scope).Text,
                    CSharp.Place(rule.Span)], ");"));
            }

            code.Gap();
            code.Line($"ModelBuilder model = new(usesTimeUnits: {CSharp.Bool(model.UsesTimeUnits)});");
            for (int i = 0; i < model.Variables.Count; i++)
            {
                EmitVariable(model.Variables[i], i);
            }

            if (model.Nodes.Count > 0)
            {
                code.Line($"k.{writer.NetworkField()}.AddLinks(model);");
            }

            foreach (var derived in writer.Layout.Derived)
            {
                code.Line($"model.Derived({reads.Write([derived.Body], new(derived.Name))}); // {CSharp.Comment(derived.Name)}");
            }

            code.Gap();
            foreach (var family in model.Commands)
            {
                EmitCommand(family);
            }

            code.Gap();
            code.Line("model.Expressions(() => Expressions(k));");
            code.Line(model.Rarity is { } rarity
                ? $"return model.Build(k, hasRarity: true, k.{writer.FieldOf(rarity)});"
                : "return model.Build(k, hasRarity: false, 0);");
        });

        new ExpressionsEmitter(writer, reads, code).Emit();

        foreach (var table in labelTables)
        {
            code.Gap();
            code.Line($"private static readonly string[] {table.Value} = {table.Key};");
        }
    }

    private void EmitVariable(VariableFamily family, int number) => Each(family.Index, family.Name, scope => CSharp.List("model.Variable(", [
        Name(family.Label, family.Index, scope),
        $"family: {number}",
        $"low: {writer.WriteInt(family.Low, scope)}",
        $"high: {writer.WriteInt(family.High, scope)}",
        $"initial: {writer.WriteInt(family.Start, scope)}",
        .. family.Unreliability is { } chance ? [$"unreliability: {writer.Write(chance, scope)}"] : Array.Empty<string>()], ");"));

    private void EmitCommand(CommandFamily family) => Each(family.Index, family.Name, scope => CSharp.List("model.Command(", [
        Name(family.Label, family.Index, scope),
        $"isFailure: {CSharp.Bool(family.IsFailure)}",
        CSharp.Place(family.Span),
        $"reads: {reads.Write([family.Guard, family.Rate, family.Order, .. family.Updates.Select(update => update.Value)], scope)}",
        $"writes: [{string.Join(", ", family.Updates.Select(update => $"Slot.{writer.Member(update.Target, scope)}"))}]",
        .. family.Step != 0 ? [$"step: {CSharp.Integer(family.Step)}"] : Array.Empty<string>()], ");"));

    private void Each(LoopIndex? index, string owner, Func<Scope, string> statement) =>
        code.Line(writer.Each(index, new Scope(owner).InDescription(), statement));

    private string Name(Label label, LoopIndex? index, Scope scope)
    {
        if (index is null)
        {
            return CSharp.String(label.Of(null));
        }

        string member = scope.NameOf(index);
        if (label.Members is { } members)
        {
            string items = CSharp.List("[", members.Select(CSharp.String), "]");
            if (!labelTables.TryGetValue(items, out string? table))
            {
                labelTables[items] = table = $"LinkNames{labelTables.Count + 1}";
            }

            member = $"{table}[{member}]";
        }

        return $"Invariant($\"{CSharp.EscapeInterpolated(label.Prefix)}{{{member}}}{CSharp.EscapeInterpolated(label.Suffix)}\")";
    }
}
