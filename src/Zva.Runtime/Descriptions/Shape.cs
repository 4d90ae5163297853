using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>
/// The structure of a condition, with negations pushed to the leaves. The default estimator takes its failure modes and their
/// levels from it. Its functions read variables only, never derived slots.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Shape
{
    private Shape(ShapeKind kind, string text)
    {
        Kind = kind;
        Text = text;
    }

    /// <summary>Holds in the starting state alone.</summary>
    public static Shape Initial { get; } = new(ShapeKind.Initial, "initial");

    internal ShapeKind Kind { get; }

    /// <summary>The condition in the model's own words.</summary>
    internal string Text { get; }

    internal Shape[] Parts { get; private init; } = [];

    internal Term[] Terms { get; private init; } = [];

    internal int[] Terminals { get; private init; } = [];

    internal Func<int[], bool>? Predicate { get; private init; }

    /// <summary>Whether all its leaves are tests.</summary>
    internal bool IsOfTests => Kind is not (ShapeKind.Cut or ShapeKind.Initial) && Array.TrueForAll(Parts, part => part.IsOfTests);

    /// <summary>The parts of which any makes it hold, however they are nested.</summary>
    internal IEnumerable<Shape> Alternatives => Kind == ShapeKind.Any ? Parts.SelectMany(part => part.Alternatives) : [this];

    /// <summary>The variables that its tests read.</summary>
    internal Slots Reads => Slots.Join([.. Terms.Select(term => term.Reads), .. Parts.Select(part => part.Reads)]);

    /// <summary>Holds where one of the parts does.</summary>
    public static Shape Any(string text, params Shape[] parts) => new(ShapeKind.Any, text) { Parts = parts };

    /// <summary>Holds where all the parts do.</summary>
    public static Shape All(string text, params Shape[] parts) => new(ShapeKind.All, text) { Parts = parts };

    /// <summary>A leaf, whose truth depends only on the sum of its terms. Terms that read no variable are left out.</summary>
    public static Shape Test(string text, Func<int[], bool> holds, params Term[] terms) =>
        new(ShapeKind.Test, text) { Predicate = holds, Terms = terms };

    /// <summary>Holds where these nodes are not all connected over working links.</summary>
    public static Shape Cut(string text, Func<int[], bool> holds, params int[] terminals) =>
        new(ShapeKind.Cut, text) { Predicate = holds, Terminals = terminals };

    internal bool Holds(int[] state, ReadOnlySpan<int> initialVariables)
    {
        if (Kind == ShapeKind.Initial)
        {
            return state.AsSpan(0, initialVariables.Length).SequenceEqual(initialVariables);
        }

        if (Predicate is { } predicate)
        {
            return predicate(state);
        }

        bool decisive = Kind == ShapeKind.Any;
        foreach (var part in Parts)
        {
            if (part.Holds(state, initialVariables) == decisive)
            {
                return decisive;
            }
        }

        return !decisive;
    }
}

internal enum ShapeKind
{
    Any,
    All,
    Test,
    Cut,
    Initial,
}
