using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>Binds what moves the state: the clauses of components and links, crews, failures and events.</summary>
internal sealed class BehaviourBinder(SymbolTable symbols, ExpressionBinder expressions, Settings settings, DiagnosticBag diagnostics)
{
    private readonly Dictionary<string, BoundCrew> crews = [];
    private readonly HashSet<BoundCrew?> busy = [];
    private readonly Evaluator indices = new(Known.Constants);

    /// <summary>Whether a time that is bound so far is not exponential.</summary>
    public bool HasClocks { get; private set; }

    public void BindCrews()
    {
        foreach (var crew in symbols.Distinct<CrewSyntax>())
        {
            if (crew.Policy.Text is not ("priority" or "shared"))
            {
                diagnostics.Report(crew.Policy.Span, Problems.UnknownPolicy(crew.Policy.Text));
            }

            string what = $"The size of crew {crew.Name.Text}";
            var size = crew.Size is null
                ? Make.One
                : settings.Between(settings.Whole(crew.Size, null, what), null, 0, Limits.Magnitude, what);
            crews[crew.Name.Text] = new(crew.Name.Text, size, crew.Policy.Text == "shared");
        }
    }

    /// <summary>Warns of the crews that no component bound so far uses.</summary>
    public void ReportIdleCrews()
    {
        foreach (var crew in symbols.Distinct<CrewSyntax>().Where(crew => !busy.Contains(crews[crew.Name.Text])))
        {
            diagnostics.Report(crew.Name.Span, Problems.IdleCrew(crew.Name.Text));
        }
    }

    /// <summary>Binds the clauses of a component or of links. The result is null if the family is.</summary>
    public BoundComponent? Component(string name, VariableFamily? family, Scope? scope, IReadOnlyList<ClauseSyntax> written)
    {
        var clauses = Once(written, clause => clause.Keyword with { Text = clause.Kind });
        var (fail, repair, active, dormancy) = (clauses("fail"), clauses("repair"), clauses("active"), clauses("dormancy"));
        CheckFit(written, active, needs: fail, "fail");
        CheckFit(written, dormancy, needs: active, "active");
        foreach (var clause in written.Where(clause => clause.Kind != "repair"))
        {
            foreach (var modifier in clause.Modifiers.Where(modifier => modifier.Condition is null || clause.Kind != "fail"))
            {
                diagnostics.Report(modifier.Keyword.Span, Problems.MisplacedModifier(modifier.Keyword.Text, clause.Keyword.Text));
            }
        }

        var modifiers = Once(repair?.Modifiers ?? [], modifier => modifier.Keyword);
        if (modifiers("by") is not null && modifiers("together") is { } together)
        {
            diagnostics.Report(together.Keyword.Span, Problems.TogetherByCrew());
        }

        // The clauses are bound even without a family, for their errors.
        var bound = (
            Fail: Rate(fail, scope),
            Repair: Rate(repair, scope),
            Active: active is null ? null : Active(active.Value, scope, $"The number of active units of {name}"),
            Dormancy: dormancy is null ? null
                : settings.AtLeastZero(expressions.Number(dormancy.Value, scope), scope, $"The dormancy of {name}"),
            Crew: Crew(modifiers("by")?.Crew));
        if (family is not null && bound.Active is { } most and not Invalid)
        {
            CheckSpares(name, family, most, active!.Span);
        }

        return family is null ? null : new(family, Subject(family))
        {
            Fail = bound.Fail,
            Repair = bound.Repair,
            Active = bound.Active,
            Dormancy = bound.Dormancy,
            Crew = bound.Crew,
            IsRepairedTogether = modifiers("together") is not null,
        };
    }

    /// <summary>One transition, or one for each outcome.</summary>
    public List<BoundTransition> Transition(TransitionSyntax syntax)
    {
        string name = syntax.Name.Text;
        var scope = expressions.Family(syntax.Indices);
        var clauses = Once(syntax.Clauses, clause => clause.Keyword);
        var when = When(clauses("when")?.Value, scope);
        var timings = syntax.Clauses.Where(clause => clause.Kind != "when" && clause == clauses(clause.Kind)).ToList();
        var (rate, law) = timings.Count > 0 ? Timing(timings[0], scope, when) : (Invalid.Value, null);
        if (timings.Count == 0)
        {
            string[] examples = ["rate 1 / 2 weeks", "after fixed(1 day)", "every 1 year", "immediately"];
            diagnostics.Report(syntax.Name.Span, Problems.MissingClause(name, "rate", examples));
        }
        else if (timings.Count > 1)
        {
            diagnostics.Report(timings[1].Keyword.Span, Problems.TwoTimings(timings[0].Kind, timings[1].Kind));
        }

        if (syntax.Outcomes.Count == 0)
        {
            diagnostics.Report(syntax.Name.Span, Problems.MissingClause(name, "set", "set Disk.failed += 1"));
        }

        bool isInstant = clauses("immediately") is not null;
        return [.. new OutcomeBinder(expressions, settings, diagnostics, scope, when).Bind(syntax, rate, isInstant).Select(outcome =>
        {
            List<Update> updates = [.. outcome.Assignments.Select(assignment => Update(assignment, scope, when)).OfType<Update>()];
            CheckWrittenOnce(updates, scope?.Index, when);
            var bound = new BoundRate(outcome.Rate, when, syntax.Keyword.Span, syntax.Text) { Law = law, IsInstant = isInstant };
            return new BoundTransition(name, scope?.Index, syntax.Keyword.Text == "failure", bound, updates) { Outcome = outcome.Name };
        })];
    }

    private static Label Subject(VariableFamily family) => family.Kind == VariableKind.Link
        ? family.Label with { Prefix = "", Suffix = "" }
        : family.Label with { Suffix = family.Index is null ? "" : ")" };

    /// <summary>Finds items by their keyword, after reporting any that repeats one.</summary>
    private Func<string, T?> Once<T>(IReadOnlyList<T> items, Func<T, Word> keyword)
        where T : class
    {
        var groups = items.ToLookup(item => keyword(item).Text);
        foreach (var again in groups.SelectMany(group => group.Skip(1)).Select(keyword))
        {
            diagnostics.Report(again.Span, Problems.GivenTwice(again.Text));
        }

        return word => groups[word].FirstOrDefault();
    }

    private void CheckFit(IReadOnlyList<ClauseSyntax> all, ClauseSyntax? clause, ClauseSyntax? needs, string needed)
    {
        // In a static component the clause is reported as dynamic instead.
        if (clause is not null && needs is null && all.All(other => other.Kind != "unreliability"))
        {
            diagnostics.Report(clause.Keyword.Span, Problems.NeedsClause(clause.Keyword.Text, needed));
        }
    }

    /// <summary>A family may well have small members without spares, so only one in which all lack them is doubtful.</summary>
    private void CheckSpares(string name, VariableFamily family, Expr active, SourceSpan span)
    {
        var values = new Evaluator(Known.Defaults) { Settings = expressions.Given, StartsIndices = true };
        if (values.Evaluate(active) is { } most && values.Evaluate(family.High) is { } units
            && values.Each(family.Index).All(_ => values.Evaluate(active) > values.Evaluate(family.High)))
        {
            diagnostics.Report(span, Problems.NoSpares(name, most, units));
        }
    }

    private Expr When(ExprSyntax? syntax, Scope? scope) => syntax is null ? Make.True : expressions.Condition(syntax, scope);

    private BoundRate? Rate(ClauseSyntax? clause, Scope? scope)
    {
        if (clause is null)
        {
            return null;
        }

        var when = When(Once(clause.Modifiers, modifier => modifier.Keyword)("when")?.Condition, scope);
        var (rate, law) = Timing(clause, scope, when);
        return new(rate, when, clause.Span, clause.Text) { Law = law };
    }

    private (Expr Rate, Law? Law) Timing(ClauseSyntax clause, Scope? scope, Expr when)
    {
        if (clause.IsDelay || clause.Kind == "every")
        {
            var timing = new LawBinder(settings, diagnostics, scope).Bind(clause);
            HasClocks |= timing.Law is not null;
            return timing;
        }

        var rate = expressions.Precise(clause.Value, scope, when);
        settings.CheckRate(rate, scope, when, clause.Text);
        return (rate, null);
    }

    private Expr Active(ExprSyntax syntax, Scope? scope, string what)
    {
        var active = settings.Whole(expressions.Number(syntax, scope), scope, what);
        return active.ReadsState() ? Make.Call(Function.Max, active, Make.Zero) : settings.Between(active, scope, 0, Limits.Magnitude, what);
    }

    private BoundCrew? Crew(Word? name)
    {
        BoundCrew? crew = null;
        if (name is not null && !crews.TryGetValue(name.Text, out crew) && symbols.IsSurelyMissing(name.Text))
        {
            diagnostics.Report(name.Span, Problems.UnknownCrew(name.Text, crews.Keys));
        }

        busy.Add(crew);
        return crew;
    }

    private Update? Update(AssignmentSyntax syntax, Scope? scope, Expr when)
    {
        var target = expressions.Value(syntax.Target, scope, when);
        var value =
            expressions.Whole(expressions.Number(syntax.Value, scope, when), $"What is assigned to {Problems.Quote(syntax.Target.Text)}");
        bool isVariable = target is VariableRef or Working && symbols.Find(syntax.Target)?.Family is not null;
        if (!isVariable && target is not Invalid && symbols.IsSurelyMissing(syntax.Target.Name.Text))
        {
            diagnostics.Report(syntax.Target.Span, Problems.NotWritable(syntax.Target.Text));
        }

        if (!isVariable || value is Invalid)
        {
            return null;
        }

        // Writing the working units writes the failed ones the other way.
        var (variable, sign) = target is Working working ? (working.Failed, -syntax.Sign) : ((VariableRef)target, syntax.Sign);
        var result = sign != 0 ? Make.Sum([new(variable), new(value, Inverse: sign < 0)])
            : target is Working up ? Make.Subtract(up.Units, value)
            : value;
        return new(variable with { Span = target.Span }, result);
    }

    private void CheckWrittenOnce(List<Update> updates, LoopIndex? index, Expr when)
    {
        var shared = updates.GroupBy(update => update.Target.Family).Where(group => group.Skip(1).Any()).SelectMany(group => group).ToList();
        foreach (int? _ in shared.Count == 0 || when is Invalid ? [] : indices.Each(index).Where(_ => indices.Evaluate(when) != 0))
        {
            var written = new HashSet<(VariableFamily, int?)>();
            foreach (var target in shared.Select(update => update.Target))
            {
                int? member = target.Index is null ? null : (int?)indices.Evaluate(target.Index);
                if (!written.Add((target.Family, member)))
                {
                    diagnostics.Report(target.Span, indices.IsSpent
                        ? Problems.PastLimit("The work of checking these assignments", Limits.Evaluation, "Use smaller ranges.")
                        : Problems.WrittenTwice(target.Family.Label.Of(member), index is null ? "" : indices.Where([index])));
                    return;
                }
            }
        }
    }
}
