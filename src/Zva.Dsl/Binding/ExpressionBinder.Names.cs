using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

// A name is the innermost index of that name, or else the user's declaration, or else built in.
internal sealed partial class ExpressionBinder
{
    private static readonly string[] Conditions = ["true", "false", "down", "initial"];

    /// <summary>The kind of each declaration that has a name but no value, such as "a crew".</summary>
    public Func<string, string?> OtherKind { get; init; } = _ => null;

    /// <summary>Whether a name means something without a declaration.</summary>
    public static bool IsBuiltIn(string name) => Conditions.Contains(name) || Unit.IsName(name);

    /// <summary>The failure predicate, for a use of it at some place.</summary>
    public Expr Down(SourceSpan use)
    {
        if (symbols.Down is { } down)
        {
            return down.Value ?? Invalid.Value;
        }

        // One missing declaration is one error, however often it is needed.
        bool isFirst = !hasMissedDown && symbols.IsSurelyMissing("down") && symbols.IsSurelyMissing("when");
        hasMissedDown = true;
        return isFirst ? Error(use, Problems.NoPredicate()) : Invalid.Value;
    }

    private Expr BindReference(ReferenceSyntax syntax, Scope? scope)
    {
        string name = syntax.Name.Text;
        if (scope?.Find(syntax) is { } found)
        {
            return Plain(syntax, found.Index is null ? Invalid.Value : found.Value ?? new IndexRef(found.Index));
        }

        if (symbols.Find(syntax) is { } symbol)
        {
            symbol.IsUsed = true;
            SawTime |= symbol.UsesTime;
            return symbol.IsAmbiguous ? Invalid.Value
                : symbol.Family is { } family ? BindVariable(syntax, family, scope)
                : Plain(syntax, symbol.Value ?? Invalid.Value);
        }

        if (syntax.Arguments is { } arguments && Functions.Usages.ContainsKey(name) && syntax.Member is null)
        {
            return BindCall(syntax, arguments, scope);
        }

        if (!IsBuiltIn(name) || syntax.Member is not null)
        {
            return symbols.IsSurelyMissing(name) ? Error(syntax.Name.Span, Unknown(syntax, scope)) : Invalid.Value;
        }

        SawTime |= Unit.IsName(name) && Unit.Of(name).Time != 0;
        return Plain(syntax, name switch
        {
            "true" => Make.True,
            "false" => Make.False,
            "down" => Down(syntax.Span),
            "initial" => new Initial(),
            _ => InUnit(Make.One, name),
        });
    }

    private Problem Unknown(ReferenceSyntax syntax, Scope? scope)
    {
        string name = syntax.Name.Text;
        var indices = scope?.All().Select(index => index.Name) ?? [];

        // Between names that are equally near, one before ".up" is a component, and one without is not.
        bool hasMember = syntax.Member is not null;
        var declared = symbols.All.OrderBy(symbol => (symbol.Declaration is ComponentSyntax) != hasMember).Select(symbol => symbol.Name);
        return OtherKind(name) is { } kind ? Problems.NotAValue(name, kind)
            : syntax.Arguments is not null && indices.Contains(name) ? Problems.TakesNoIndex(name)
            : hasMember ? Problems.UnknownName(name, declared)
            : syntax.Arguments is not null ? Problems.UnknownFunction(name, declared, [.. Functions.Usages.Keys])
            : Functions.Usages.TryGetValue(name, out string? usage) ? Problems.WrongArguments(name, usage)
            : Problems.Suggest(name, [.. indices, .. declared]) is null && Hints.ForName(name) is { } hint ? Problems.UnknownName(name, [], hint)
            : Problems.UnknownName(name, [.. indices, .. declared, .. Conditions, .. Unit.Names]);
    }

    /// <summary>A value that takes neither an index nor a member.</summary>
    private Expr Plain(ReferenceSyntax syntax, Expr value) => value is Invalid ? value
        : syntax.Arguments is not null ? Error(syntax.Span, Problems.TakesNoIndex(syntax.Name.Text))
        : syntax.Member is { } member ? Error(member.Span, Problems.NoMembers(syntax.Name.Text, member.Text))
        : value;

    private Expr BindVariable(ReferenceSyntax syntax, VariableFamily family, Scope? scope)
    {
        Expr[] subscripts = [.. (syntax.Arguments?.Count == family.Index?.Written.Count ? syntax.Arguments ?? [] : [])
            .Select(argument => Whole(Fixed(WithinLimits(BindNumber(argument, scope)), Problems.IndexNotFixed), "An index"))];
        var index = family.Index is not { } range ? syntax.Arguments is null ? null : Error(syntax.Span, Problems.TakesNoIndex(family.Name))
            : subscripts.Length == 0 ? Error(syntax.Span, Problems.NeedsIndex(family.Name, [.. range.Written.Select(each => each.Range)]))
            : Invalid.Any(subscripts) ? Invalid.Value
            : subscripts.Length == 1 ? IndexChecker.Clamp(subscripts[0], range)
            : OwnMember(syntax, range, scope) ?? Grid.Member(range, [.. subscripts.Zip(range.Parts, IndexChecker.Clamp)]);
        var read = new VariableRef(family, index) { Subscripts = subscripts.Length > 1 ? subscripts : null };
        return index is Invalid ? index : (family.Kind, syntax.Member) switch
        {
            (VariableKind.Var, null) or (VariableKind.Component, { Text: "failed" }) => read,
            (VariableKind.Var, { } member) => Error(member.Span, Problems.NoMembers(family.Name, member.Text)),
            (_, { Text: "up" }) => Make.Up(read),
            (_, { } member) => Error(member.Span, Problems.UnknownMember(member.Text)),
            _ => Error(syntax.Span, Problems.ComponentAsValue(syntax.Text)),
        };
    }

    /// <summary>The family's own member needs no arithmetic, which leaves its members plainly alike.</summary>
    private static IndexRef? OwnMember(ReferenceSyntax syntax, LoopIndex family, Scope? scope)
    {
        string[] names = [.. syntax.Arguments!.Select(argument => argument.Text)];
        var found = Array.ConvertAll(names, name => scope?.Find(name));
        return found.All(index => index?.Value is not null) && Grid.IsOwn(found[0]!.Index!, family, names) ? new(found[0]!.Index!) : null;
    }

    private Expr BindCall(ReferenceSyntax syntax, IReadOnlyList<ExprSyntax> arguments, Scope? scope)
    {
        string name = syntax.Name.Text;
        if (Functions.Numeric(name, arguments.Count) is { } function)
        {
            Expr[] numbers = [.. arguments.Select(argument => BindNumber(argument, scope))];
            return Invalid.Any(numbers)
                ? Invalid.Value
                : cancellations.Carry(complements.Call(function, numbers), numbers, parts => Make.Call(function, parts));
        }

        if (name == "atleast" && arguments.Count >= 2)
        {
            var count = Whole(BindNumber(arguments[0], scope), "The first argument of 'atleast'");
            List<Expr> conditions = [.. arguments.Skip(1).Select(argument => BindCondition(argument, scope))];
            return Invalid.Any([count, .. conditions]) ? Invalid.Value : Make.Fold(new AtLeast(count, conditions));
        }

        if (name == "connected" && arguments.Select(node => node.Text).Distinct().Count() >= 2)
        {
            var unknown = arguments.Where(node => !symbols.NodeNumbers.ContainsKey(node.Text)).ToList();
            foreach (var node in unknown.Where(node => symbols.IsSurelyMissing(node.Text)))
            {
                diagnostics.Report(node.Span, Problems.UnknownNode(node.Text, symbols.Nodes));
            }

            return unknown.Count > 0
                ? Invalid.Value
                : new Connected([.. arguments.Select(node => symbols.NodeNumbers[node.Text]).Distinct()]);
        }

        return Error(syntax.Span, Problems.WrongArguments(name, Functions.Usages[name]));
    }
}
