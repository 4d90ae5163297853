using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;
using Zva.Generators.Analysis;
using Zva.Generators.Writing;

namespace Zva.Generators.Tables;

/// <summary>
/// Writes the table from which the runtime learns what a model's text says. It grows as the text does, and costs the C# compiler one
/// literal. docs/generator.md has the format.
/// </summary>
internal sealed class TableWriter
{
    /// <summary>A table has the earliest version that can hold it, and a runtime refuses one that is later than its own.</summary>
    private const int Version = 1, VersionWithClocks = 2, LatestVersion = 3;

    private readonly LoweredModel model;
    private readonly CancellationToken cancellation;
    private readonly Printer printer;
    private readonly List<string> rows = [];
    private readonly Dictionary<object, int> numbers = [];
    private readonly Dictionary<LoopIndex, int> indices = [];
    private readonly HashSet<Definition> captioned = [];
    private int lets;

    /// <summary>
    /// The operations that splitting least and greatest values may still add, since it copies what is behind a <c>let</c>.
    /// </summary>
    private int spare = 100_000;

    public TableWriter(LoweredModel model, string file, IReadOnlyList<Asked> asked, CancellationToken cancellation)
    {
        (this.model, this.cancellation, printer) = (model, cancellation, new(model.Nodes));
        foreach (var list in new IEnumerable<object>[] { model.Parameters, model.Variables })
        {
            foreach (var (item, number) in list.Select((item, number) => (item, number)))
            {
                numbers[item] = number;
            }
        }

        asked.Where(each => each.IsMeasured || each.Expr.Type == ExprType.Condition).ToList().ForEach(each => MarkCaptioned(each.Expr));
        bool isLatest = model.Spreads.Count > 0 || model.Variables.Any(family => family.Reliability is not null)
            || model.Commands.Any(command => command.IsInstant);
        Row("table", Whole(isLatest ? LatestVersion : model.HasClocks ? VersionWithClocks : Version), Text(file));
        foreach (var rule in model.Requirements)
        {
            Row("require", Members(new("", ""), rule.Index), Text(rule.Rule), Place(rule.Span), Tree(rule.Holds), Tree(rule.Value));
        }

        WriteVariables();
        foreach (var derived in model.Definitions.Where(definition => definition.IsDerived))
        {
            Let(derived);
        }

        WriteCommands();
        foreach (var each in asked)
        {
            Row(each.IsMeasured ? "measured" : "asked", Tree(each.Expr, says: true, isRepeated: false));
        }

        foreach (var parameter in model.Parameters.Where(parameter => model.Spreads.ContainsKey(parameter.Name)))
        {
            var law = model.Spreads[parameter.Name];
            Row("uncertain", [Text(parameter.Name), law.Name, .. law.Arguments.Select(Tree)]);
        }

        if (model.Rarity is { } rarity)
        {
            Row("rarity", $"p{numbers[rarity]}");
        }
    }

    public override string ToString() => string.Join("\n", rows);

    private static string Whole(long value) => CSharp.Integer(value);

    private static string Place(SourceSpan span) => $"{span.Line} {span.Column}";

    /// <summary>Only printable ASCII stands for itself, and no quote does, so no text can end the literal.</summary>
    private static string Text(string text)
    {
        static string Escaped(char c) => c is >= ' ' and <= '~' and not ('"' or '\\') ? c.ToString() : $"\\u{(int)c:X4}";
        return $"\"{string.Concat(text.Select(Escaped))}\"";
    }

    private static string List(string head, params IEnumerable<string> items) => $"({string.Join(" ", items.Prepend(head))})";

    private void Row(string kind, params IEnumerable<string> items) => rows.Add(List(kind, items));

    private void MarkCaptioned(Expr expr)
    {
        foreach (var read in expr.Descendants().OfType<DefinitionRef>().Where(read => captioned.Add(read.Definition)))
        {
            MarkCaptioned(read.Definition.Body);
        }
    }

    private void WriteVariables()
    {
        foreach (var family in model.Variables)
        {
            Expr?[] trees = [family.Low, family.High, family.Start, family.Unreliability ?? Make.Zero, family.Reliability];
            Row("variable", [Members(family.Label, family.Index), .. trees.OfType<Expr>().Select(Tree)]);
            for (int i = 0; i < family.Links.Count; i++)
            {
                Row("link", Whole(numbers[family]), Whole(i), Whole(family.Links[i].Node), Whole(family.Links[i].OtherNode));
            }
        }
    }

    private void WriteCommands()
    {
        bool hasClocks = model.HasClocks;
        foreach (var family in model.Commands)
        {
            Expr[] trees =
            [
                family.Guard, Rewrites.GatherFactors(family.Rate), family.Order,
                .. family.Updates.SelectMany(update => new[] { update.Target, update.Value }),
            ];
            string[] head = [Members(family.Label, family.Index), family.IsFailure ? "1" : "0", Place(family.Span), Whole(family.Step)];
            Row("command", [.. head, .. trees.Select(Tree)]);
            if (family.EvenRate is { } even)
            {
                Row("even", Tree(Rewrites.GatherFactors(even)));
            }

            if (family.Clock is var (kind, law, count, running, speed, idle))
            {
                Row("clock", [kind, law.Name, .. new[] { count, running, speed, idle }.Concat(law.Arguments).Select(Tree)]);
            }

            if (family.IsInstant)
            {
                Row("instant");
            }

            if (family.IsFree && hasClocks)
            {
                Row("free");
            }
        }
    }

    private string Members(Label label, LoopIndex? index) => index is null
        ? Text(label.Of(null))
        : List(Index(index), [
            Whole(index.From), Whole(index.To), Text(label.Prefix), Text(label.Suffix), .. (label.Members ?? []).Select(Text),
            .. index.Parts.SelectMany(part => new[] { Whole(part.From), Whole(part.To) })]);

    private string Index(LoopIndex index) => $"i{(indices.TryGetValue(index, out int number) ? number : indices[index] = indices.Count)}";

    private string Let(Definition definition)
    {
        if (!numbers.TryGetValue(definition, out int number))
        {
            string body = Tree(definition.Body, captioned.Contains(definition), isRepeated: false);
            rows.Add(definition.IsDerived ? List("derived", Text(definition.Name), Place(definition.Body.Span), body) : List("let", body));
            number = numbers[definition] = lets++;
        }

        return $"l{number}";
    }

    private string Tree(Expr expr) => Tree(expr, says: false, isRepeated: true);

    /// <param name="expr">The expression.</param>
    /// <param name="says">Whether its conditions need their words.</param>
    /// <param name="isRepeated">Whether many members may have it, so that a loop which is the same for all must be shared.</param>
    private string Tree(Expr expr, bool says, bool isRepeated)
    {
        cancellation.ThrowIfCancellationRequested();
        if (isRepeated && expr is Loop or Connected or Initial && expr.FreeIndices().Count == 0)
        {
            Row("let", Tree(expr, says, isRepeated: false));
            return $"l{lets++}";
        }

        if (says && expr is Comparison test && spare > 0 && Rewrites.SplitExtreme(test) is { } split)
        {
            spare -= split.Descendants().Count();
            return Tree(split, says, isRepeated);
        }

        string tree = Bare(expr, says, isRepeated);
        if (!says || expr.Type != ExprType.Condition || expr is DefinitionRef or Not || !expr.ReadsState())
        {
            return tree;
        }

        var (holds, fails, holes) = Captions.Of(expr, printer);
        return List("say", [Text(holds), Text(fails), tree, .. holes.Select(Tree)]);
    }

    private string Bare(Expr expr, bool says, bool isRepeated)
    {
        string Part(Expr part) => Tree(part, says, isRepeated);
        string Of(string operation, params IEnumerable<Expr> parts) => List(operation, parts.Select(Part));
        IEnumerable<string> Each(IEnumerable<Operand> operands, string inverse) =>
            operands.Select(operand => operand.Inverse ? Of(inverse, operand.Value) : Part(operand.Value));

        return expr switch
        {
            Constant constant => Numeral.Of(constant.Value),
            ParameterRef read => $"p{numbers[read.Parameter]}",
            IndexRef read => Index(read.Index),
            VariableRef read => read.Index is null ? $"v{numbers[read.Family]}" : Of($"v{numbers[read.Family]}", read.Index),
            Working working => Of("up", working.Failed, working.Units),
            DefinitionRef read => Let(read.Definition),
            Sum sum => List("+", Each(sum.Terms, "-")),
            Product product => List("*", Each(product.Factors, "/")),
            Call call => Of(call.Function.ToString().ToLowerInvariant(), call.Arguments),
            Comparison { Relation: Relation.NotEqual } test => List("not", Of("==", test.Left, test.Right)),
            Comparison { Relation: Relation.Greater } test => Of("<", test.Right, test.Left),
            Comparison { Relation: Relation.GreaterOrEqual } test => Of("<=", test.Right, test.Left),
            Comparison test => Of(Printer.Symbol(test.Relation), test.Left, test.Right),
            AtLeast atLeast => Bare(Rewrites.AsComparison(atLeast), says, isRepeated),
            Loop loop => Aggregate(loop, says),
            Connected connected => List("connected", connected.Nodes.Select(node => Whole(node))),
            Initial => List("initial", Tree(Rewrites.AtStart(model), says: false, isRepeated: false)),
            _ => Of(expr.GetType().Name.ToLowerInvariant(), expr.Children()),
        };
    }

    private string Aggregate(Loop loop, bool says)
    {
        string kind = loop.Kind switch
        {
            LoopKind.Any => "any",
            LoopKind.All => "all",
            LoopKind.Min => "least",
            _ => loop.Type == ExprType.Real ? "sum." : "sum",
        };
        var (index, body) = (loop.Index, loop.Kind == LoopKind.Count ? Rewrites.Indicator(loop.Body) : loop.Body);
        return List(
            kind, Index(index), Numeral.Of(index.MostTrips()), Tree(index.First), Tree(index.Last), Tree(body, says, isRepeated: true));
    }
}

/// <summary>A condition or a formula that the runtime knows by its place in a list.</summary>
/// <param name="Expr">The expression.</param>
/// <param name="Owner">What to name its code after, or null if it needs no code.</param>
/// <param name="IsMeasured">Whether a measure's value depends on it.</param>
internal sealed record Asked(Expr Expr, string? Owner, bool IsMeasured);
