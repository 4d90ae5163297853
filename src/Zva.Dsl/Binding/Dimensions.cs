using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>Finds the dimensions of expressions in a model without errors. It reads syntax, because binding folds units away.</summary>
/// <remarks>Each name is worked out once, after those that it reads, so recursion is no deeper than one expression's nesting.</remarks>
internal sealed class Dimensions
{
    private readonly SymbolTable symbols;
    private readonly Dictionary<Symbol, Dimension?> named = [];
    private readonly Dictionary<Symbol, double> sizes = [];
    private readonly HashSet<Symbol> withUnits = [];

    public Dimensions(SymbolTable symbols, IEnumerable<Symbol> byDependency)
    {
        this.symbols = symbols;
        foreach (var symbol in byDependency)
        {
            var value = symbol.Declaration as ValueSyntax;

            // A value that is given says what a name stands for only where the text does not.
            named[symbol] = value is null ? Dimension.Count
                : OfValue(value) ?? (symbol.Given?.Dimension is { IsKnown: true } given ? given : null);
            sizes[symbol] = value is null ? 0 : SizeOf(value.Value, null);
            withUnits.UnionWith(value is not null && (HasUnit(value.Value, null) || symbol.Given?.HasUnit == true) ? [symbol] : []);
        }
    }

    public Dimension? Of(Symbol symbol) => named[symbol];

    /// <summary>Whether it has a unit or a percent sign, itself or through a name.</summary>
    public bool HasUnit(ExprSyntax syntax, Scope? scope) => syntax switch
    {
        UnitSyntax => true,
        ReferenceSyntax { Arguments: null } reference => !IsIndex(reference, scope)
            && (symbols.Find(reference) is { } symbol ? withUnits.Contains(symbol) : Unit.IsName(reference.Name.Text)),
        _ => syntax.Parts.Any(part => HasUnit(part, Scope.Inside(syntax, scope))),
    };

    public Dimension? Of(ExprSyntax syntax, Scope? scope) => syntax switch
    {
        // A whole number may be a multiplier, as in "2 * mend". Any other is as likely to be a rate in its own right.
        NumberSyntax number => number.Value == Math.Floor(number.Value) ? Dimension.Bare : null,
        UnitSyntax unit => Dimension.Product(OfAmount(unit, scope), Dimension.OfUnit(unit.Unit.Text)),
        ReferenceSyntax reference => OfReference(reference, scope),
        LoopSyntax { Name.Text: "sum" } loop => Of(loop.Body, Scope.Naming(loop.Indices, scope)),
        LoopSyntax => Dimension.Count,
        ChainSyntax { Kind: ChainKind.Sum } sum => Common(sum.Operands.Select(term => term.Value), scope),
        ChainSyntax { Kind: ChainKind.Product } product => OfProduct(product, scope),
        PowerSyntax power =>
            Of(power.Base, scope) is { IsKnown: true } known && Exponent(power.Exponent, scope) is { } exponent ? known.Raise(exponent) : null,
        IfSyntax choice => Common(choice.Values, scope),
        _ => null,
    };

    /// <summary>The power of size that units give it. No number without a unit is taken for a size, since it may as well count bits.</summary>
    public double SizeOf(ExprSyntax syntax, Scope? scope) => syntax switch
    {
        UnitSyntax unit => SizeOf(unit.Operand, scope) + Unit.Of(unit.Unit.Text).Size,
        ReferenceSyntax reference when IsIndex(reference, scope) => 0,
        ReferenceSyntax reference when symbols.Find(reference) is { } symbol => sizes[symbol],
        ReferenceSyntax { Arguments: null, Name.Text: var name } => Unit.IsName(name) ? Unit.Of(name).Size : 0,
        ReferenceSyntax { Name.Text: "sqrt" or "exp" or "log" or "connected" } or ComparisonSyntax => 0,
        ChainSyntax { Kind: ChainKind.Product } product => product.Operands.Sum(each => (each.Inverse ? -1 : 1) * SizeOf(each.Value, scope)),
        PowerSyntax power => SizeOf(power.Base, scope) * (Exponent(power.Exponent, scope) ?? 0),
        _ => syntax.Parts.Select(part => SizeOf(part, Scope.Inside(syntax, scope))).FirstOrDefault(size => size != 0),
    };

    /// <summary>Whether it is the name of a unit of time, but stands for an index or a variable.</summary>
    public bool HidesTime(ExprSyntax syntax, Scope? scope) =>
        syntax is ReferenceSyntax { Arguments: null, Name.Text: var name } reference && Unit.IsName(name) && Unit.Of(name).Time == 1
        && (IsIndex(reference, scope) || symbols.Find(reference)?.Declaration is VarSyntax);

    private static bool IsIndex(ReferenceSyntax syntax, Scope? scope) => scope?.Find(syntax) is not null;

    /// <summary>A name for a bare number may stand for anything, unless it is declared whole.</summary>
    private Dimension? OfValue(ValueSyntax syntax) => Of(syntax.Value, null) switch
    {
        { IsKnown: true } known => known,
        { Evidence: Evidence.None } count => count,
        _ => syntax.Type?.Text == "int" ? Dimension.Bare : null,
    };

    /// <summary>That of what stands before a unit, which says what a bare number counts.</summary>
    private Dimension? OfAmount(UnitSyntax syntax, Scope? scope) => syntax.Operand is NumberSyntax
        ? Dimension.Count
        : Of(syntax.Operand, scope) ?? (syntax.Unit.Text == "%" ? null : Dimension.Bare);

    private Dimension? OfReference(ReferenceSyntax syntax, Scope? scope) => IsIndex(syntax, scope) ? Dimension.Count
        : symbols.Find(syntax) is { } symbol ? named[symbol]
        : (syntax.Name.Text, syntax.Arguments) switch
        {
            ("min" or "max" or "abs" or "floor" or "ceil", { } arguments) => Common(arguments, scope),
            ("sqrt", { } arguments) => Of(arguments[0], scope)?.Raise(0.5),
            (var name, null) when Unit.IsName(name) => Dimension.OfUnit(name),
            _ => null,
        };

    private bool IsUnit(ExprSyntax syntax, Scope? scope) => syntax is UnitSyntax || (syntax is ReferenceSyntax reference
        && !IsIndex(reference, scope) && symbols.Find(reference) is null && Unit.IsName(reference.Name.Text));

    private Dimension? OfProduct(ChainSyntax syntax, Scope? scope)
    {
        Dimension? result = Dimension.Count;
        for (int i = 0; i < syntax.Operands.Count; i++)
        {
            // In "0.02 per year" the unit says what the number counts, as it does for a whole one.
            var (value, inverse) = syntax.Operands[i];
            bool isAmount = value is NumberSyntax
                && syntax.Operands.ElementAtOrDefault(i + 1) is { Inverse: true } next && IsUnit(next.Value, scope);
            result = Dimension.Product(result, (isAmount ? Dimension.Bare : Of(value, scope))?.Raise(inverse ? -1 : 1));
        }

        return result;
    }

    private Dimension? Common(IEnumerable<ExprSyntax> parts, Scope? scope) => Dimension.Common([.. parts.Select(part => Of(part, scope))]);

    /// <summary>The value of an exponent made of numbers and constants, or null.</summary>
    private double? Exponent(ExprSyntax syntax, Scope? scope) => syntax switch
    {
        NumberSyntax number => number.Value,
        ReferenceSyntax reference when !IsIndex(reference, scope) => (symbols.Find(reference)?.Value as Constant)?.Value,
        ChainSyntax { Kind: ChainKind.Sum } sum =>
            sum.Operands.Aggregate((double?)0, (total, term) => total + ((term.Inverse ? -1 : 1) * Exponent(term.Value, scope))),
        ChainSyntax { Kind: ChainKind.Product } product => product.Operands.Aggregate(
            (double?)1, (total, factor) => factor.Inverse ? total / Exponent(factor.Value, scope) : total * Exponent(factor.Value, scope)),
        _ => null,
    };
}
