using Zva.Dsl.Expressions;
using Zva.Generators.Analysis;
using Zva.Generators.Expressions;
using Zva.Generators.Tables;
using Zva.Generators.Writing;

namespace Zva.Generators.Emit;

/// <summary>Writes <c>Kernel</c>, the struct that samplers are specialised for.</summary>
internal sealed class KernelEmitter
{
    /// <summary>The code for a longer text takes seconds to compile, and is too long for the JIT to optimise.</summary>
    private const int MostParts = 8000;

    /// <summary>Code evaluates a <c>let</c> at each use. Where that multiplies the work by more than this, the table is quicker.</summary>
    private const int MostRepetition = 16;

    private const string Inline = "[MethodImpl(MethodImplOptions.AggressiveInlining)]";

    private readonly ExpressionWriter writer;
    private readonly PublicNames names;
    private readonly string path;
    private readonly List<Numbered> commands = [];

    public KernelEmitter(ExpressionWriter writer, PublicNames names, string path)
    {
        (this.writer, this.names, this.path) = (writer, names, path);
        int first = 0;
        foreach (var family in writer.Model.Commands)
        {
            commands.Add(new(family, first, writer.Members.Names.Take($"{family.Name}_rate")));
            first += family.Count;
        }
    }

    /// <summary>Whether a model gains from code. If not, the runtime evaluates its table.</summary>
    public static bool Suits(LoweredModel model)
    {
        var sizes = new Sizes();
        Expr[] roots =
        [
            .. model.Definitions.Select(definition => definition.Body),
            .. model.Commands.SelectMany(command => command.Expressions()),
            .. model.Measures.SelectMany(measure => measure.Expressions()),
        ];
        double once = roots.Sum(root => sizes.Of(root).Operations);
        return roots.Sum(root => root.Descendants().Count()) + model.Variables.Count <= MostParts
            && roots.All(root => sizes.Of(root).WrittenOut <= MostRepetition * once);
    }

    /// <summary>Writes the struct, which has only the parameters if nothing is asked of it.</summary>
    public void Emit(CodeWriter code, IReadOnlyList<Asked>? asked)
    {
        // The methods are written first, since they add fields.
        var methods = new CodeWriter();
        if (asked is not null)
        {
            EmitDerive(methods);
            EmitRates(methods);
            EmitOrders(methods);
            EmitUpdates(methods);
            EmitSwitch(methods, "public bool Holds(int condition, int[] slots)", "condition", Arms(asked, areConditions: true), "false");
            EmitSwitch(methods, "public double Value(int formula, int[] slots)", "formula", Arms(asked, areConditions: false), "0");
            commands.ForEach(command => EmitRate(methods, command));
        }

        writer.Members.WriteMethods(methods);
        code.Summary("The model's transitions and conditions. What depends only on the parameters is computed once, in the constructor.");
        code.Block($"file readonly struct Kernel{(asked is null ? "" : " : IKernel")}", () =>
        {
            writer.Members.WriteFields(code);
            code.Gap();
            code.Block($"public Kernel({names.QualifiedRecord} given)", () => writer.Members.WriteAssignments(code));
            code.Gap();
            code.Line(methods.ToString().TrimEnd());
        });
    }

    /// <summary>
    /// The code of each condition or of each formula. Its arm also takes the numbers before it that are of the other kind.
    /// </summary>
    private List<(int Count, string Text)> Arms(IReadOnlyList<Asked> asked, bool areConditions)
    {
        var arms = new List<(int Count, string Text)>();
        for (int number = 0, first = 0; number < asked.Count; number++)
        {
            if (asked[number] is (var expr, { } owner, _) && (expr.Type == ExprType.Condition) == areConditions)
            {
                arms.Add((number + 1 - first, writer.Write(expr, new(owner)).Text));
                first = number + 1;
            }
        }

        return arms;
    }

    /// <summary>A method that picks an expression by number. Each arm serves a run of numbers.</summary>
    private static void EmitSwitch(CodeWriter code, string header, string number, List<(int Count, string Text)> arms, string otherwise)
    {
        code.Gap();
        if (arms.TrueForAll(arm => arm.Text == otherwise))
        {
            code.Line($"{header} => {otherwise};");
            return;
        }

        code.Block(header, () =>
        {
            code.Line("State s = new(slots);");
            if (arms.Count == 1)
            {
                code.Line($"return {arms[0].Text};");
                return;
            }

            code.Line($"return {number} switch\n{{");
            for (int i = 0, first = 0; i < arms.Count; first += arms[i++].Count)
            {
                string pattern = i == arms.Count - 1 ? "_" : arms[i].Count == 1 ? $"{first}" : $"< {first + arms[i].Count}";
                code.Line($"    {pattern} => {arms[i].Text},");
            }

            code.Line("};");
        });
    }

    private void EmitDerive(CodeWriter code) => code.Block("public void Derive(int[] slots)", () =>
    {
        if (writer.Layout.Derived.Count > 0)
        {
            code.Line("State s = new(slots);");
        }

        foreach (var derived in writer.Layout.Derived)
        {
            var number = derived.Body.Type == ExprType.Condition ? Rewrites.Indicator(derived.Body) : derived.Body;
            var value = writer.Write(number, new(derived.Name));
            string stored = value.Type == CodeType.Int
                ? value.Text
                : $"Arithmetic.ToSlot({value}, {CSharp.String(derived.Name)}, {CSharp.Place(derived.Body.Span)})";
            code.Line($"slots[Slot.{writer.Layout.NameOf(derived)}] = {stored};");
        }
    });

    private void EmitRates(CodeWriter code)
    {
        var arms = commands.ConvertAll(command => (command.Family.Count, command.Call(command.RateMethod)));
        EmitSwitch(code, "public double Rate(int command, int[] slots)", "command", arms, "0");
        code.Gap();
        code.Block("public void Rates(int[] slots, Span<double> rates)", () =>
        {
            code.Line("State s = new(slots);");
            foreach (var (family, first, method) in commands)
            {
                code.Line(writer.Each(family.Index, new(family.Name), scope => family.Index is { } index
                    ? $"rates[{CSharp.Shift(scope.NameOf(index), index.From, first)}] = {method}(s, {scope.NameOf(index)});"
                    : $"rates[{first}] = {method}(s);"));
            }
        });
    }

    private void EmitRate(CodeWriter code, Numbered command)
    {
        var family = command.Family;
        var rate = Rewrites.GatherFactors(family.Rate);
        var guarded = family.Guard is Constant { Value: not 0 } ? rate : new If(family.Guard, rate, Make.Zero, ExprType.Real);
        code.Summary($"Line {family.Span.Line}: {CSharp.Doc(family.Text)}");
        code.Line(Inline);
        string method = $"private double {command.RateMethod}{command.Parameters} => {writer.Write(guarded, command.Scope)};";
        code.Line(CSharp.AtLine(method, path, family.Span.Line));
    }

    private void EmitOrders(CodeWriter code) => EmitSwitch(
        code, "public double Order(int command, int[] slots)", "command", commands.ConvertAll(each => (each.Family.Count, Order(each))), "0");

    /// <summary>A command's order, or a call of a method for it where it reads the index.</summary>
    private string Order(Numbered command)
    {
        var family = command.Family;
        var order = writer.Write(family.Order, command.Scope with { Owner = $"{family.Name}_order" });
        return family.Order.FreeIndices().Count == 0 ? order.Text : command.Call(writer.Members.Method(
            $"{family.Name}_order", $"The ε-order of {CSharp.Doc(family.Text)}", "double", $"{command.Parameters} => {order};"));
    }

    private void EmitUpdates(CodeWriter code)
    {
        code.Gap();
        code.Block("public void Update(int command, int[] slots, Span<double> values)", () =>
        {
            var updating = commands.FindAll(command => command.Family.Step == 0);
            if (updating.Count == 0)
            {
                code.Line("// Every command is a step, which the runtime applies itself.");
                return;
            }

            code.Line("State s = new(slots);");
            code.Block("switch (command)", () => updating.ForEach(command => EmitUpdate(code, command)));
        });
    }

    private void EmitUpdate(CodeWriter code, Numbered command)
    {
        var (family, first, _) = command;
        string pattern = family.Count == 1 ? $"{first}" : $">= {first} and < {first + family.Count}";
        code.Block($"case {pattern}: // {CSharp.Comment(family.Name)}", () =>
        {
            if (family.Index is { } index)
            {
                code.Line($"int {command.Scope.NameOf(index)} = {CSharp.Shift("command", first, index.From)};");
            }

            for (int i = 0; i < family.Updates.Count; i++)
            {
                code.Line($"values[{i}] = {writer.Write(family.Updates[i].Value, command.Scope)};");
            }

            code.Line("break;");
        });
    }

    /// <summary>A family of commands, with the number of its first member and the name of the method for its rate.</summary>
    private sealed record Numbered(CommandFamily Family, int First, string RateMethod)
    {
        public Scope Scope { get; } = new Scope(Family.Name).With(Family.Index);

        public string Parameters => Family.Index is { } index ? $"(State s, int {Scope.NameOf(index)})" : "(State s)";

        /// <summary>A call of a method with <see cref="Parameters"/>, for the member whose number is in <c>command</c>.</summary>
        public string Call(string method) =>
            Family.Index is { } index ? $"{method}(s, {CSharp.Shift("command", First, index.From)})" : $"{method}(s)";
    }
}
