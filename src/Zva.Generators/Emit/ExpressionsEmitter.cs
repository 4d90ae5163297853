using Zva.Dsl.Expressions;
using Zva.Generators.Analysis;
using Zva.Generators.Expressions;
using Zva.Generators.Shapes;
using Zva.Generators.Writing;

namespace Zva.Generators.Emit;

/// <summary>
/// Writes the method that gives the runtime each command, and what the measures ask, as trees. Whatever reads no state is a number in
/// them, so each member of a family has its own index folded in.
/// </summary>
internal sealed class ExpressionsEmitter(ExpressionWriter writer, ReadsWriter reads, CodeWriter code)
{
    /// <summary>A part that lies deeper, or a loop with more steps over all members, is described only by what it reads.</summary>
    private const int Deepest = 48;
    private const int MostSteps = 1 << 18;

    private readonly Dictionary<Definition, int> shared = [];
    private int opaqueParts;

    public void Emit()
    {
        var model = writer.Model;
        var asked = model.Measures.SelectMany(measure => new[] { measure.Target, measure.Taboo, measure.Rate }).OfType<Expr>()
            .Select(expr => Tree(expr, new Scope("measures").InDescription(), depth: 0)).Distinct();
        string[] lists = [.. model.Commands.Select(Command), CSharp.List("trees.Add([", asked, "]);")];

        // A definition reads only earlier ones, so going backward finds all that are needed.
        var definitions = new Stack<string>();
        foreach (var definition in model.Definitions.Reverse().Where(shared.ContainsKey))
        {
            string body = Tree(definition.Body, new Scope(definition.Name).InDescription(), depth: 0);
            definitions.Push($"shared[{shared[definition]}] = {Node("let", [body])}; // {CSharp.Comment(definition.Name)}");
        }

        code.Summary("Each command's guard and rate, and its new values unless it is a step. Last, what the measures read.");
        code.Block("private static List<Expression[]> Expressions(Kernel k)", () =>
        {
            if (shared.Count > 0)
            {
                code.Line($"Expression[] shared = new Expression[{shared.Count}];");
                code.Line(string.Join("\n", definitions));
            }

            code.Line("List<Expression[]> trees = new();");
            Array.ForEach(lists, code.Line);
            code.Line("return trees;");
        });
    }

    private static string Node(string operation, IEnumerable<string> operands) =>
        CSharp.List($"Expression.Of(\"{operation}\", ", operands, ")");

    private string Command(CommandFamily family)
    {
        Expr[] parts = [family.Guard, family.Rate, .. family.Updates.Where(_ => family.Step == 0).Select(update => update.Value)];
        return writer.Each(family.Index, new Scope(family.Name).InDescription(), scope =>
            CSharp.List("trees.Add([", parts.Select(part => Tree(part, scope, depth: 0)), "]);"));
    }

    private string Tree(Expr expr, Scope scope, int depth)
    {
        string Part(Expr part) => Tree(part, scope, depth + 1);
        IEnumerable<string> Parts(IEnumerable<Operand> operands, string inverse) =>
            operands.Select(operand => operand.Inverse ? Node(inverse, [Part(operand.Value)]) : Part(operand.Value));

        return expr switch
        {
            _ when !expr.ReadsState() =>
                $"Expression.Number({writer.Write(expr.Type == ExprType.Condition ? Rewrites.Indicator(expr) : expr, scope)})",
            VariableRef read => $"Expression.Variable(Slot.{writer.Member(read, scope)})",
            DefinitionRef read => $"shared[{Share(read.Definition)}]",
            _ when depth >= Deepest => Opaque(expr, scope),
            Working working => Node("up", [Part(working.Failed)]),
            Sum sum => Node("+", Parts(sum.Terms, "-")),
            Product product => Node("*", Parts(product.Factors, "/")),
            Call call => Node(call.Function.ToString().ToLowerInvariant(), call.Arguments.Select(Part)),
            Comparison test => Node(Printer.Symbol(test.Relation), [Part(test.Left), Part(test.Right)]),
            AtLeast atLeast =>
                Node(">=", [Node("+", atLeast.Conditions.Select(Part).DefaultIfEmpty(Part(Make.Zero))), Part(atLeast.Count)]),
            Not or And or Or or If => Node(expr.GetType().Name.ToLowerInvariant(), expr.Children().Select(Part)),
            Loop loop when scope.With(loop.Index).Instances <= MostSteps => Node(
                loop.Kind switch { LoopKind.Any => "or", LoopKind.All => "and", _ => "+" },
                [Families.Call(writer, "Each<Expression>", loop.Index, scope, inner => Tree(loop.Body, inner, depth + 1))]),
            _ => Opaque(expr, scope),
        };
    }

    private int Share(Definition definition) =>
        shared.TryGetValue(definition, out int number) ? number : shared[definition] = shared.Count;

    private string Opaque(Expr expr, Scope scope) => CSharp.List(
        "Expression.Opaque(", [reads.Write([expr], scope.InLambda()), $"{opaqueParts++}", .. expr.FreeIndices().Select(scope.NameOf)], ")");
}
