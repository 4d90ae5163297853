using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;
using Zva.Shared;

namespace Zva.Compiler.Export;

/// <summary>Writes out a model's families, loops and connectivity, with values in place of its parameters.</summary>
internal sealed class Expander
{
    private readonly LoweredModel model;
    private readonly Evaluator values;
    private readonly Identifiers identifiers = new();
    private readonly Dictionary<(VariableFamily, int?), VariableRef> members = [];
    private readonly Dictionary<Definition, Expr> expanded = [];
    private readonly Dictionary<(int, int), Expr> routes = [];
    private readonly ILookup<int, (int To, VariableRef Failed)> links;
    private readonly Rewriter rewriter;
    private int operations;

    public Expander(LoweredModel model, Evaluator values)
    {
        (this.model, this.values) = (model, values);
        rewriter = new(Replace);
        foreach (var family in model.Variables)
        {
            foreach (int? member in values.Each(family.Index))
            {
                members[(family, member)] = Variable(family.Label.Of(member), Expand(family.Low), Expand(family.High), Expand(family.Start));
            }
        }

        var forward = model.Variables.SelectMany(family =>
            family.Links.Select((ends, i) => (From: ends.Node, To: ends.OtherNode, Failed: members[(family, i)]))).ToList();
        links = forward.Concat(forward.Select(link => (From: link.To, To: link.From, link.Failed)))
            .ToLookup(link => link.From, link => (link.To, link.Failed));
    }

    public List<VariableFamily> Variables { get; } = [];

    public List<Definition> Formulas { get; } = [];

    public VariableRef Variable(string name, Expr low, Expr high, Expr start)
    {
        Variables.Add(new(identifiers.For(name), VariableKind.Var, null, new(name, ""), low, high, start));
        return new(Variables[^1], null);
    }

    /// <summary>An expression at the values that the indices have now.</summary>
    /// <param name="expr">The expression.</param>
    /// <param name="clause">What to blame for a part of it that the compiler made up.</param>
    public Expr Expand(Expr expr, SourceSpan? clause = null)
    {
        var flat = rewriter.Rewrite(expr);
        return flat.Descendants().Any(Make.IsNotFinite) ? throw NotFinite(expr, clause ?? model.Span) : flat;
    }

    /// <summary>A flat expression as it is after some updates, or null if it reads nothing that they write.</summary>
    public Expr? After(IReadOnlyList<Update> updates, Expr expr)
    {
        var changed = new Dictionary<Definition, Expr?>();
        Expr? Updated(Expr whole)
        {
            bool reads = false;
            var copy = new Rewriter(part =>
            {
                Spend(1);
                var value = part switch
                {
                    VariableRef read => updates.FirstOrDefault(update => update.Target.Family == read.Family)?.Value,
                    DefinitionRef { Definition: var formula } => changed.TryGetValue(formula, out var known)
                        ? known
                        : changed[formula] = Updated(formula.Body) is { } body ? Formula($"{formula.Name} after", body) : null,
                    _ => null,
                };
                reads |= value is not null;
                return value;
            }).Rewrite(whole);
            return reads ? copy : null;
        }

        return Updated(expr);
    }

    private static Expr Magnitude(Expr x) => Make.Call(Function.Max, x, Make.Subtract(Make.Zero, x));

    private static Expr Count(IEnumerable<Expr> conditions) =>
        Make.Add([.. conditions.Select(condition => Make.If(condition, Make.One, Make.Zero))]);

    private Expr? Replace(Expr part)
    {
        Spend(1);
        return part switch
        {
            ParameterRef or IndexRef => Make.Number(Value(part)),
            VariableRef read => members[(read.Family, read.Index is null ? null : (int)Value(read.Index))],
            Working working => Make.Subtract(rewriter.Rewrite(working.Units), rewriter.Rewrite(working.Failed)),
            DefinitionRef { Definition: var definition } => expanded.TryGetValue(definition, out var known)
                ? known
                : expanded[definition] = Formula(definition.Name, Expand(definition.Body)),
            Loop loop => Unroll(loop),
            AtLeast atLeast =>
                Make.Compare(Count(atLeast.Conditions.Select(rewriter.Rewrite)), Relation.GreaterOrEqual, rewriter.Rewrite(atLeast.Count)),
            Initial => AtStart(),
            Connected { Nodes: var nodes } => Make.And(nodes.Skip(1).Select(node => Route(nodes[0], node))),
            Call { Function: Function.Abs or Function.Exp or Function.Sqrt or Function.Expm1 or Function.Log1p or Function.Complement } call =>
                Spell(call.Function, rewriter.Rewrite(call.Arguments[0])),
            _ => null,
        };
    }

    private double Value(Expr expr) => values.Evaluate(expr) switch
    {
        null => throw TooLarge(),
        { } value when Make.IsFinite(value) => value,
        _ => throw NotFinite(expr, model.Span),
    };

    private Expr Spell(Function function, Expr x) => x is Constant ? Make.Call(function, x) : function switch
    {
        Function.Abs => Magnitude(Formula("signed", x)),
        Function.Complement => Make.Subtract(Make.One, x),
        Function.Expm1 => Series(Formula("small", x), [2, 3, 4, 5, 6], small => Make.Subtract(Spell(Function.Exp, small), Make.One)),
        Function.Log1p =>
            Series(Formula("small", x), [-2, -3 / 2.0, -4 / 3.0, -5 / 4.0, -6 / 5.0], small => Make.Call(Function.Log, Make.Add(Make.One, small))),
        Function.Exp => new Call(Function.Power, [Make.Number(Math.E), x], ExprType.Real),
        _ => new Call(Function.Power, [x, Make.Number(0.5)], ExprType.Real),
    };

    /// <summary>Neither format has expm1 or log1p. Near 0 they are x (1 + x / a (1 + x / b (…))), for some divisors.</summary>
    private static Expr Series(Expr x, double[] divisors, Func<Expr, Expr> plain) => Make.If(
        Make.Compare(Magnitude(x), Relation.Less, Make.Number(Digits.Near)),
        Make.Multiply(x, divisors.Reverse().Aggregate<double, Expr>(
            Make.One, (rest, divisor) => Make.Add(Make.One, Make.Multiply(Make.Divide(x, Make.Number(divisor)), rest)))),
        plain(x));

    private Expr Formula(string name, Expr body)
    {
        if (body is Constant or VariableRef or DefinitionRef)
        {
            return body;
        }

        Formulas.Add(new(identifiers.For(name), body));
        return new DefinitionRef(Formulas[^1]);
    }

    private Expr Unroll(Loop loop)
    {
        List<Expr> parts = [.. values.Each(loop.Index).Select(_ => rewriter.Rewrite(loop.Body))];
        return loop.Kind switch
        {
            LoopKind.Any => Make.Or(parts),
            LoopKind.All => Make.And(parts),
            LoopKind.Count => Count(parts),
            _ => Make.Add([.. parts]),
        };
    }

    /// <summary>Whether some simple path between two nodes works. Neither format has reachability within a state.</summary>
    private Expr Route(int from, int to)
    {
        if (!routes.TryGetValue((from, to), out var route))
        {
            bool[] visited = new bool[model.Nodes.Count];
            CountPaths(from, to, visited, 0);
            routes[(from, to)] = route = Formula($"connected {model.Nodes[from]} {model.Nodes[to]}", Paths(from, to, visited));
        }

        return route;
    }

    // Counting comes first, since it refuses a large network far sooner than building would.
    private void CountPaths(int node, int to, bool[] visited, int length)
    {
        Spend(length > Limits.Depth / 2 ? Limits.ExportedOperations : 4);
        if (node != to && !visited[node])
        {
            visited[node] = true;
            foreach (var link in links[node])
            {
                CountPaths(link.To, to, visited, length + 1);
            }

            visited[node] = false;
        }
    }

    private Expr Paths(int node, int to, bool[] visited)
    {
        if (node == to)
        {
            return Make.True;
        }

        visited[node] = true;
        var ways = Make.Or(links[node].Where(link => !visited[link.To])
            .Select(link => Make.And(new Comparison(link.Failed, Relation.Equal, Make.Zero), Paths(link.To, to, visited))));
        visited[node] = false;
        return ways;
    }

    private Expr AtStart()
    {
        Spend(3 * members.Count);
        return Make.And(members.Values.Select(variable => Make.Compare(variable, Relation.Equal, variable.Family.Start)));
    }

    private void Spend(int count)
    {
        if ((operations += count) > Limits.ExportedOperations)
        {
            throw TooLarge();
        }
    }

    private ExportException NotFinite(Expr expr, SourceSpan otherwise) => new(
        expr.Text is null ? otherwise : expr.Span,
        Problems.NotFinite(expr.Text ?? new Printer(model.Nodes).Print(expr), " with these parameters"));

    private ExportException TooLarge() => new(model.Span, Problems.TooLargeToExport());
}
