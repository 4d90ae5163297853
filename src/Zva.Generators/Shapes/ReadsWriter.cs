using Zva.Dsl.Expressions;
using Zva.Dsl.Lowering;
using Zva.Generators.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Shapes;

/// <summary>
/// Writes the code that lists the slots which an expression may read. The list is always complete. It is exact as well, unless listing
/// would take more than <see cref="MostListed"/> steps, and then it holds whole families.
/// </summary>
internal sealed class ReadsWriter(ExpressionWriter writer)
{
    private const int MostListed = 1 << 18;

    private readonly Dictionary<(Definition, bool HasDerived, bool IsCoarse), Read[]> definitions = [];

    /// <summary>A <c>Slots</c> expression. The scope says whether derived slots stand for what is behind them.</summary>
    public string Write(IEnumerable<Expr> expressions, Scope scope) =>
        Join(expressions.SelectMany(expr => Reads(expr, scope.InDescription(), isCoarse: false)));

    private static string Join(IEnumerable<Read> reads)
    {
        var kinds = reads.ToLookup(read => read.IsOneSlot, read => read.Code);
        var sets = kinds[false].Distinct().ToList();
        if (kinds[true].Any() || sets.Count == 0)
        {
            sets.Insert(0, $"Slots.Of({string.Join(", ", kinds[true].Distinct())})");
        }

        return sets.Count == 1 ? sets[0] : CSharp.List("Slots.Join(", sets, ")");
    }

    private static Read[] Distinct(IEnumerable<Read> reads) => [.. reads.GroupBy(read => read.Code, (_, same) => same.First())];

    private IEnumerable<Read> Reads(Expr expr, Scope scope, bool isCoarse) => expr switch
    {
        _ when !expr.ReadsState() => [],
        VariableRef read => [isCoarse && read.Index is not (null or Constant) ? Whole(read.Family) : One(read, scope)],
        DefinitionRef read => Reads(read.Definition, scope, isCoarse || IsCostly(read.Definition, scope)),
        Connected => writer.Model.Variables.Where(family => family.Kind == VariableKind.Link).Select(Whole),
        Initial => [new($"Slots.Range(0, {writer.Layout.VariableCount})", [])],
        Loop loop when !isCoarse => Reads(loop, scope),
        If choice when !isCoarse && !choice.Condition.ReadsState() =>
            [.. Given(choice.Condition, [choice.Then], scope), .. Given(new Not(choice.Condition), [choice.Else], scope)],
        And all when !isCoarse && Guards(all.Operands) is { Count: > 0 } guards => Given(new And(guards), all.Operands, scope),
        Or any when !isCoarse && Guards(any.Operands) is { Count: > 0 } guards => Given(new Not(new Or(guards)), any.Operands, scope),
        _ => expr.Children().SelectMany(part => Reads(part, scope, isCoarse)),
    };

    /// <summary>The operands that an index decides. A condition on parameters alone would do too, but would save little.</summary>
    private static List<Expr> Guards(IReadOnlyList<Expr> operands) =>
        [.. operands.Where(operand => !operand.ReadsState() && operand.FreeIndices().Count > 0)];

    /// <summary>Whether a definition's slots take so many steps to list that this must not be repeated for each member of a family.</summary>
    private bool IsCostly(Definition definition, Scope scope) =>
        scope.Instances > 1 && scope.Instances * Reads(definition, scope, isCoarse: false).Sum(read => read.Steps) > MostListed;

    private Read[] Reads(Definition definition, Scope scope, bool isCoarse)
    {
        if (definition.IsDerived && scope.HasDerived)
        {
            return [new($"Slot.{writer.Layout.NameOf(definition)}", []) { IsOneSlot = true }];
        }

        var key = (definition, scope.HasDerived, isCoarse);
        if (!definitions.TryGetValue(key, out var reads))
        {
            definitions[key] = reads = Distinct(Reads(definition.Body, scope.InMember(definition.Name).InDescription(), isCoarse));
        }

        return reads;
    }

    private IEnumerable<Read> Reads(Loop loop, Scope scope)
    {
        var (index, inner) = (loop.Index, scope.With(loop.Index));
        var (first, last) = (writer.WriteInt(index.First, scope), writer.WriteInt(index.Last, scope));
        LoopIndex[] outer = [.. index.First.FreeIndices().Union(index.Last.FreeIndices())];
        var listed = new List<Read>();
        foreach (var read in Distinct(Reads(loop.Body, inner, isCoarse: false)))
        {
            if (!read.Indices.Contains(index))
            {
                yield return read;
            }
            else if (read is { IsOneSlot: true, Variable: { Index: IndexRef } variable })
            {
                string count = index.HasConstantRange()
                    ? CSharp.Integer((long)index.MostTrips())
                    : $"Math.Max(0, {last.Within(Precedence.Sum)} - {first.Within(Precedence.Product)} + 1)";
                yield return new($"Slots.Range(Slot.{writer.Layout.Member(variable.Family, first.Text)}, {count})", outer);
            }
            else
            {
                listed.Add(read);
            }
        }

        double steps = index.MostTrips() * listed.Sum(read => read.Steps);
        string code = $"Slots.Over({first}, {last}, {inner.NameOf(index)} => {Join(listed)})";
        var rest = listed.Count == 0 ? []
            : scope.Instances * steps > MostListed ? Reads(loop.Body, inner, isCoarse: true)
            : [new(code, [.. outer.Union(IndicesOf(listed).Except([index]))]) { Steps = steps }];
        foreach (var read in rest)
        {
            yield return read;
        }
    }

    /// <summary>What some expressions read, where a condition that does not read the state lets them be evaluated.</summary>
    private Read[] Given(Expr condition, IEnumerable<Expr> guarded, Scope scope)
    {
        var reads = Distinct(guarded.SelectMany(expr => Reads(expr, scope, isCoarse: false)));
        string code = $"{writer.Write(condition, scope).Within(Precedence.Or)} ? {Join(reads)} : Slots.Of()";
        return reads.Length == 0
            ? []
            : [new($"({code})", [.. condition.FreeIndices().Union(IndicesOf(reads))]) { Steps = reads.Sum(read => read.Steps) }];
    }

    private static IEnumerable<LoopIndex> IndicesOf(IEnumerable<Read> reads) => reads.SelectMany(read => read.Indices);

    private Read Whole(VariableFamily family) => new($"Slots.Range({writer.Layout.FirstSlot(family)}, {family.Count})", []);

    private Read One(VariableRef read, Scope scope) =>
        new($"Slot.{writer.Member(read, scope)}", read.FreeIndices()) { IsOneSlot = true, Variable = read };

    /// <summary>Code for one slot's number, or for a <c>Slots</c>, with the indices that it uses.</summary>
    private sealed record Read(string Code, IReadOnlyList<LoopIndex> Indices)
    {
        public bool IsOneSlot { get; init; }

        public VariableRef? Variable { get; init; }

        /// <summary>The work of evaluating the code.</summary>
        public double Steps { get; init; } = 1;
    }
}
