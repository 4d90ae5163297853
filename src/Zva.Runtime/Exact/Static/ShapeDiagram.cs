using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Exact.Static;

/// <summary>Turns the structure of a condition into a decision diagram. It need not be monotone, and its parts may share variables.</summary>
internal sealed class ShapeDiagram
{
    private readonly Chain chain;
    private readonly int[] state;

    public ShapeDiagram(Chain chain, Shape shape, ValueRange[] ranges, Limits limits)
    {
        this.chain = chain;
        state = Corner(chain, ranges, range => range.Low);

        // Variables that are read together stay together, which keeps the diagram of a fault tree about as small as the tree.
        var order = new List<int>();
        var seen = new HashSet<int>();
        void Collect(Shape part)
        {
            foreach (var term in part.Terms)
            {
                if (term.Basis is { } basis)
                {
                    Collect(basis);
                }

                order.AddRange(term.Reads.ToArray().Where(seen.Add));
            }

            Array.ForEach(part.Parts, Collect);
        }

        if (HasCut(shape))
        {
            order.AddRange(LinkOrder.Of(chain.Description.Links, limits).Select(link => link.Variable).Where(seen.Add));
        }

        Collect(shape);
        order.AddRange(Enumerable.Range(0, ranges.Length).Where(seen.Add));
        Diagram = new([.. order], ranges, limits);
        Root = Build(shape);
    }

    public Diagram Diagram { get; }

    public int Root { get; }

    /// <summary>The truth of a condition, if it is the same for all values in the ranges and that is cheap to tell.</summary>
    public static bool? TryDecide(Chain chain, Condition condition, ValueRange[] ranges, Limits limits)
    {
        if (chain.Holds(condition, Corner(chain, ranges, range => range.Low))
            != chain.Holds(condition, Corner(chain, ranges, range => range.High)))
        {
            return null;
        }

        try
        {
            int root = new ShapeDiagram(chain, condition.Shape, ranges, limits).Root;
            return root is Diagram.False or Diagram.True ? root == Diagram.True : null;
        }
        catch (ModelException error) when (Limits.IsRefusal(error))
        {
            return null;
        }
    }

    /// <summary>The state with each variable at one end of its range.</summary>
    public static int[] Corner(Chain chain, ValueRange[] ranges, Func<ValueRange, int> end)
    {
        int[] state = new int[chain.SlotCount];
        Array.ConvertAll(ranges, end.Invoke).CopyTo(state, 0);
        chain.Derive(state);
        return state;
    }

    private static bool HasCut(Shape? shape) =>
        shape is not null && (shape.Kind == ShapeKind.Cut || shape.Parts.Any(HasCut) || shape.Terms.Any(term => HasCut(term.Basis)));

    private int Build(Shape shape) => shape.Kind switch
    {
        ShapeKind.Any => Diagram.Combine(Combination.Greatest, shape.Parts.Select(Build)),
        ShapeKind.All => Diagram.Combine(Combination.Least, shape.Parts.Select(Build)),
        ShapeKind.Cut => new Frontier(Diagram, chain.Description.Links, shape.Terminals).Build(),
        ShapeKind.Initial => Diagram.Combine(Combination.Least, Enumerable.Range(0, chain.Variables.Length).Select(IsInitial)),
        _ => Diagram.Map(Diagram.Combine(Combination.Sum, shape.Terms.Select(Build)), slots => shape.Predicate!(slots) ? 1 : 0, state),
    };

    private int Build(Term term) =>
        term.Basis is { } basis ? Diagram.Map(Build(basis), term.Value, state) : Diagram.Tabulate(term.Reads.ToArray(), term.Value, state);

    private int IsInitial(int variable) => Diagram.Tabulate([variable], slots => slots[variable] == chain.Initial[variable] ? 1 : 0, state);
}
