using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Generators.Analysis;
using Zva.Generators.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Shapes;

/// <summary>Writes the code that builds one condition's <c>Shape</c>: its structure, with negations pushed to the leaves.</summary>
/// <remarks>A part that reads no state becomes <c>Shapes.Constant</c>, which the runtime folds away with whatever it rules out.</remarks>
internal sealed class ShapeWriter(ExpressionWriter writer, ReadsWriter reads, Expr root)
{
    private readonly ShapeAllowance allowance = new(writer.Model, root);

    public string Write(string owner) => Shape(root, negated: false, new Scope(owner).InDescription(), depth: 0);

    private string Shape(Expr condition, bool negated, Scope scope, int depth)
    {
        string Part(Expr part) => Shape(part, negated, scope, depth + 1);
        string Junction(bool isAny, IEnumerable<string> parts) =>
            CSharp.List($"Shapes.{(isAny != negated ? "Any" : "All")}({Text(condition, negated, scope)}, ", parts, ")");

        if (!condition.ReadsState())
        {
            return $"Shapes.Constant({Holds(condition, negated, scope)})";
        }

        if (!allowance.Allows(depth))
        {
            return Opaque(condition, negated, scope);
        }

        switch (condition)
        {
            case Not not:
                return Shape(not.Operand, !negated, scope, depth);
            case DefinitionRef read:
                return Shape(read.Definition.Body, negated, scope, depth);
            case Or or:
                return Junction(isAny: true, or.Operands.Select(Part));
            case And and:
                return Junction(isAny: false, and.Operands.Select(Part));
            case If choice:
                string Branch(Expr when, Expr then) =>
                    Shape(new And([when, negated ? new Not(then) : then]), negated: false, scope, depth + 1);
                string[] branches = [Branch(choice.Condition, choice.Then), Branch(new Not(choice.Condition), choice.Else)];
                return CSharp.List($"Shapes.Any({Text(condition, negated, scope)}, ", branches, ")");
            case Loop loop when ShapeAllowance.AllowsEach(scope.With(loop.Index)):
                string each = Families.Call(writer, "Each<Shape>", loop.Index, scope, inner => Shape(loop.Body, negated, inner, depth + 1));
                return Junction(loop.Kind == LoopKind.Any, [each]);
            case Connected connected when negated:
                return CSharp.List(
                    "Shape.Cut(",
                    [Text(condition, negated, scope), Lambda(condition, negated, scope), string.Join(", ", connected.Nodes)],
                    ")");
            case Connected:
                return Opaque(condition, negated, scope, Shape(condition, negated: true, scope, depth));
            case Initial when !negated:
                return "Shape.Initial";
            case Initial:
                return Test(condition, negated, scope, Terms(DistanceFromStart(), scope, depth));
            case Comparison test when Rewrites.SplitExtreme(test) is { } split:
                return Shape(split, negated, scope, depth);
            case Comparison test:
                return Test(test, negated, scope, Terms(Difference(test), scope, depth));
            case AtLeast atLeast:
                return Test(atLeast, negated, scope, Terms(Difference(Rewrites.AsComparison(atLeast)), scope, depth));
            default:
                return Opaque(condition, negated, scope);
        }
    }

    private static Sum Difference(Comparison test) => new([new(test.Left), new(test.Right, Inverse: true)], ExprType.Real);

    /// <summary>The number of variables that do not have their starting value.</summary>
    private Sum DistanceFromStart() => new([.. writer.Model.Variables.Select(family =>
    {
        var moved = new Comparison(Make.Member(family), Relation.NotEqual, family.Start);
        return new Operand(
            family.Index is null ? Rewrites.Indicator(moved) : new Loop(LoopKind.Count, family.Index, moved, ExprType.Integer));
    })], ExprType.Integer);

    private TermWriter TermWriter() =>
        new(writer, reads, allowance, (counted, scope, depth) => Shape(counted, negated: false, scope, depth));

    private List<string> Terms(Expr sum, Scope scope, int depth) => [.. TermWriter().Write(sum, scope, depth)];

    /// <summary>A condition that is not taken apart: one test, whose one term is 1 where it holds.</summary>
    private string Opaque(Expr condition, bool negated, Scope scope, params string[] basis) =>
        Test(condition, negated, scope, [TermWriter().Leaf(Rewrites.Indicator(negated ? new Not(condition) : condition), scope, basis)]);

    private string Test(Expr condition, bool negated, Scope scope, List<string> terms) =>
        CSharp.List("Shapes.Test(", [Text(condition, negated, scope), Lambda(condition, negated, scope), CSharp.List("[", terms, "]")], ")");

    private string Lambda(Expr condition, bool negated, Scope scope) => $"s => {Holds(condition, negated, scope.InLambda())}";

    private Code Holds(Expr condition, bool negated, Scope scope) =>
        negated ? writer.Write(condition, scope).Negated() : writer.Write(condition, scope);

    private string Text(Expr condition, bool negated, Scope scope) =>
        InstanceText.Write(writer, !negated ? condition : condition is Comparison test ? Rewrites.Opposite(test) : new Not(condition), scope);
}
