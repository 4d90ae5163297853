namespace Zva.Dsl.Tests;

public class BindingErrorTests
{
    [Theory]
    [InlineData("rarity eps = 0.1 let x = ⟦esp⟧^2", "ZVA101", "Did you mean 'eps'?")]
    [InlineData("let x = ⟦a⟧.up", "ZVA101", "Did you mean 'A'?")]
    [InlineData("let x = 1 / ⟦yaer⟧", "ZVA101", "Did you mean 'year'?")]
    [InlineData("let x = ⟦q⟧ let y = x + 1 down when y > 0", "ZVA101", "Declare it")]
    [InlineData("component ⟦A⟧[2] { fail 1 }", "ZVA102", "line 2")]
    [InlineData("param ⟦A⟧ = 1", "ZVA102", "'A'")]
    [InlineData("measure L = mttf measure ⟦L⟧ = mttf", "ZVA102", "'L'")]
    [InlineData("let ⟦x⟧ = y let y = z let z = x + y", "ZVA103", "x -> y -> z -> x")]
    [InlineData("param ⟦p⟧ = 2 * p", "ZVA103", "p -> p")]
    [InlineData("let ⟦x⟧ = not down down when x", "ZVA103", "x -> down -> x")]
    [InlineData("let x = ⟦A⟧ + 1", "ZVA104", "'A.up' or 'A.failed'")]
    [InlineData("let x = A.⟦fail⟧", "ZVA105", "'.failed'")]
    [InlineData("let x = v.⟦up⟧", "ZVA105", "not a component")]
    [InlineData("let x = ⟦G.up⟧", "ZVA106", "1..4")]
    [InlineData("let x = ⟦A(1).up⟧", "ZVA106", "not a family")]
    [InlineData("const k = 2 let x = ⟦k(1 + v)⟧", "ZVA106", "'*'")]
    [InlineData("let x = ⟦sqr⟧(2)", "ZVA107", "Did you mean 'sqrt'?")]
    [InlineData("let x = ⟦some⟧(i in 1..4: G(i).up == 0)", "ZVA107", "'any'")]
    [InlineData("let x = ⟦min(1)⟧", "ZVA108", "min(A, B, ...)")]
    [InlineData("let x = ⟦any(v > 0, v < 2)⟧", "ZVA108", "any(i in")]
    [InlineData("link a -- b { fail 1 } let x = ⟦connected(a, a)⟧", "ZVA108", "connected(a, b")]
    [InlineData("crew Shop[1] shared component B { repair 1 by ⟦shop⟧ }", "ZVA109", "Did you mean 'Shop'?")]
    [InlineData("link east -- west { fail 1 } let x = connected(east, ⟦wets⟧)", "ZVA110", "Did you mean 'west'?")]
    [InlineData("measure L = mttf let x = ⟦L⟧", "ZVA112", "a measure")]
    [InlineData("down when ⟦A.up⟧", "ZVA201", "condition")]
    [InlineData("let x = v > 0 and ⟦1 + v⟧", "ZVA201", "'1 + v'")]
    [InlineData("let x = 1 + (⟦v > 0⟧)", "ZVA202", "if ... then 1 else 0")]
    [InlineData("let x = if v > 0 then 1 else ⟦true⟧", "ZVA202", "'true'")]
    [InlineData("param n = 3 component B[⟦n⟧] { fail 1 }", "ZVA203", "'param n: int'")]
    [InlineData("component B[⟦2.5⟧] { fail 1 }", "ZVA203", "is not")]
    [InlineData("event E { rate 1  set v = ⟦v / 2⟧ }", "ZVA203", "'floor'")]
    [InlineData("param n: int = 3 const k = 1 + ⟦n⟧", "ZVA204", "'const'")]
    [InlineData("param n: int = 3 component B(i in 1..⟦n⟧) { fail 1 } down when B(1).up == 0", "ZVA204", "compile time")]
    [InlineData("param p = 2 * ⟦A.up⟧", "ZVA205", "state")]
    [InlineData("measure U = unreliability(⟦v⟧)", "ZVA205", "The time of U")]
    [InlineData("let x = G(1 + ⟦v⟧).up", "ZVA206", "with a loop")]
    [InlineData("param k: int = 1 let x = G(⟦k⟧).up", "ZVA206", "'k'")]
    [InlineData("let x = G(⟦5⟧).up", "ZVA207", "There is no G(5): its index runs over 1..4.")]
    [InlineData("let x = sum(i in 1..4: G(⟦i + 1⟧).up)", "ZVA207", "G(5) for i = 4")]
    [InlineData("let x = any(i in 1..4: v > 0 and G(⟦i - 1⟧).up == 0)", "ZVA207", "G(0) for i = 1")]
    [InlineData("event E(i in 1..4) { when i > 1  rate 1  set G(⟦i + 1⟧).failed = 0 }", "ZVA207", "i = 4")]
    [InlineData("const k = ⟦1 / 0⟧", "ZVA208", "finite")]
    [InlineData("let x = v + ⟦log(-1)⟧", "ZVA208", "'log(-1)'")]
    [InlineData("const k = ⟦sum(i in 0..3: 1 / i)⟧", "ZVA208", "finite")]
    [InlineData("param t = 0 component B { repair ⟦1 / t⟧ }", "ZVA208", "with the default parameters")]
    [InlineData("param t = 0 param r = ⟦1 / t⟧", "ZVA208", "with the default parameters")]
    [InlineData("component B(i in ⟦4..1⟧) { fail 1 }", "ZVA209", "empty")]
    [InlineData("param n: ⟦integer⟧ = 1", "ZVA210", "': int'")]
    [InlineData("component B { fail 1  ⟦fail⟧ 2 }", "ZVA301", "twice")]
    [InlineData("measure L = mttf using crude(runs = 10, ⟦runs⟧ = 20)", "ZVA301", "twice")]
    [InlineData("event ⟦E⟧ { set v = 1 }", "ZVA302", "'rate'")]
    [InlineData("event ⟦E⟧ { rate 1 }", "ZVA302", "'set'")]
    [InlineData("crew C[1] shared component B { repair 1 by C ⟦together⟧ }", "ZVA303", "both")]
    [InlineData("component B[2] { fail 1  ⟦dormancy⟧ 0.1 }", "ZVA303", "'active'")]
    [InlineData("component B[2] { fail 1 ⟦together⟧ }", "ZVA303", "'repair'")]
    [InlineData("let x = v event E { rate 1  set ⟦x⟧ = 1 }", "ZVA305", "cannot be set")]
    [InlineData("event E { rate 1  set A.failed += 1, ⟦A.up⟧ = 3 }", "ZVA306", "'A.failed' is set twice")]
    [InlineData("event E(i in 1..4) { rate 1  set G(i).failed = 1, ⟦G(3).failed⟧ = 0 }", "ZVA306", "for i = 3")]
    [InlineData("component B { repair ⟦-1⟧ }", "ZVA307", "negative")]
    [InlineData("param p = 2 component B(i in 1..3) { fail ⟦p - i⟧ }", "ZVA307", "for i = 3 with the default parameters: -1")]
    [InlineData("crew C[⟦-1⟧] shared", "ZVA308", "The size of crew C")]
    [InlineData("param k: int = -1 component B[⟦2^k⟧] { fail 1 }", "ZVA308", "whole number, but it is 0.5")]
    [InlineData("var w: 0..2 = ⟦3⟧", "ZVA308", "within 0..2")]
    [InlineData("var w: 2..⟦0⟧ = 1", "ZVA308", "at least 2")]
    [InlineData("measure U = downtime(⟦-1⟧)", "ZVA308", "at least 0")]
    [InlineData("measure L = mttf using crude(confidence = ⟦95⟧)", "ZVA308", "100%")]
    [InlineData("link a -- ⟦a⟧ { fail 1 }", "ZVA309", "itself")]
    [InlineData("rarity e = 0.1 ⟦rarity⟧ f = 0.1", "ZVA310", "'param'")]
    [InlineData("crew C[1] ⟦fifo⟧", "ZVA311", "'priority' or 'shared'")]
    [InlineData("measure L = ⟦MTTF⟧", "ZVA401", "Did you mean 'mttf'?")]
    [InlineData("measure L = ⟦mttf(10)⟧", "ZVA402", "Write 'mttf'.")]
    [InlineData("measure P = ⟦probability(down until initial)⟧", "ZVA402", "before")]
    [InlineData("measure Q = ⟦unreliability⟧", "ZVA403", "needs a time")]
    [InlineData("estimator Fast = bfb measure L = mttf using ⟦fast⟧", "ZVA404", "Did you mean 'Fast'?")]
    [InlineData("estimator Fast = bfb measure L = mttf using ⟦Fast⟧(runs = 10)", "ZVA404", "named estimator")]
    [InlineData("measure L = mttf using bfb(⟦bais⟧ = 0.5)", "ZVA405", "Did you mean 'bias'?")]
    [InlineData("measure L = mttf using exact(⟦runs⟧ = 5)", "ZVA405", "'states'")]
    [InlineData("measure L = mttf using zva(guess = ⟦bestpath⟧)", "ZVA406", "Did you mean 'best_path'?")]
    [InlineData("measure L = mttf using zva(guess = order, correction = ⟦2⟧)", "ZVA406", "'v2'")]
    [InlineData("measure L = mttf using ⟦scaled⟧", "ZVA407", "Use 'auto', 'exact', 'crude', 'sfb', 'bfb', 'sblr' or 'zva'.")]
    [InlineData("measure U = downtime(1) using zva(guess = ⟦dominant⟧)", "ZVA407", "only untimed")]
    [InlineData("estimator F = bfb(forcing = always) measure L = mttf using ⟦F⟧", "ZVA407", "only timed")]
    [InlineData("measure L = mttf using zva(correction = ⟦v2⟧)", "ZVA408", "single_type")]
    [InlineData("down when ⟦A.up >= 2⟧", "ZVA501", "starting state")]
    [InlineData("link a -- b, b -- c { fail 1 } down when ⟦connected(a, c)⟧", "ZVA501", "starting state")]
    [InlineData("component ⟦B⟧ { fail A.failed  repair 1 }", "ZVA502", "'B' affects nothing")]
    [InlineData("param ⟦p⟧ = 1", "ZVA503", "never used")]
    [InlineData("const year = 8766 let x = 2 ⟦year⟧", "ZVA504", "'* year'")]
    public void A_fault_gets_one_message_at_its_place(string added, string code, string says) =>
        Marked.Check(Marked.Sound + added, code, says);

    [Theory]
    [InlineData("component A { fail 1 } measure L = ⟦mttf⟧ measure U = unavailability", "ZVA111", "'down when")]
    [InlineData("component A { unreliability 0.1 } component B { ⟦fail⟧ 1 } down when A.up + B.up == 0 measure L = mttf", "ZVA304", "static")]
    [InlineData("component A { unreliability ⟦1.5⟧ } down when A.up == 0", "ZVA308", "between 0 and 1")]
    [InlineData("component A { unreliability 0.1 } down when A.up == 0 measure L = ⟦mttf⟧", "ZVA403", "static")]
    [InlineData("component A { unreliability 0.1 } down when A.up == 0 measure Q = unreliability using ⟦geometric⟧", "ZVA407", "'zva'")]
    [InlineData("down when false measure ⟦L⟧ = mttf", "ZVA409", "'component'")]
    public void A_fault_of_the_whole_model_is_placed_too(string text, string code, string says) =>
        Marked.Check("model M " + text, code, says);

    [Theory]
    [InlineData("component B { fail 1 } component C { fail 1 + B.failed } down when C.up == 0")]
    [InlineData("crew Shop[1] priority component B { fail 1  repair 1 by Shop } component C { fail 1  repair 1 by Shop } down when C.up == 0")]
    [InlineData("component B { fail 1 } measure Cost = accumulated(B.failed until down)")]
    [InlineData("param n: int = 100 measure L = mttf using crude(runs = n)")]
    [InlineData("let cut = not connected(s, t) component s { fail 1 } link s -- t { fail 1 } down when cut or s.up == 0")]
    [InlineData("param week = 1 week measure U = downtime(week)")]
    [InlineData("const n = 1 let x = if n > 1 then G(n - 1).up / (n - 1) else 0")]
    [InlineData("event E(i in 0..2) { when i > 0  rate 1 / i  set v = i }")]
    [InlineData("event E(i in 1..4) { when i != 3  rate 1  set G(i).failed = 1, G(3).failed = 0 }")]
    public void What_is_sound_draws_no_diagnostic(string added) => Assert.Empty(ModelCompiler.Compile(Marked.Sound + added).Diagnostics);

    [Theory]
    [InlineData("bfb(⟦bais⟧ = 0.5)", "ZVA405", "'bias'")]
    [InlineData("zva(guess = ⟦B⟧.failed)", "ZVA101", "'B'")]
    [InlineData("⟦sblr⟧", "ZVA407", "'U'")]
    [InlineData("bfb ⟦crude⟧", "ZVA007", "the end of the text")]
    [InlineData("⟦⟧", "ZVA007", "a name")]
    public void An_error_in_an_extra_estimator_points_into_its_own_text(string marked, string code, string says)
    {
        string flag = Marked.Plain(marked);
        var result = ModelCompiler.Compile(Marked.Sound + "measure L = mttf measure U = downtime(1)", [flag]);
        Marked.Check(marked, result.Diagnostics, code, says);
        Assert.Equal(flag, result.Diagnostics[0].FlagText);
    }

    [Fact]
    public void Every_code_has_an_entry_in_the_manual_and_every_entry_a_code()
    {
        object Sample(Type type) => type == typeof(string) ? "x" : type == typeof(int) ? 1 : type == typeof(double) ? 1.0
            : type == typeof((int, int)) ? (1, 1) : type == typeof(IReadOnlyList<(int, int)>) ? new[] { (1, 1) } : new[] { "y" };
        var codes = typeof(Diagnostics.Problems).GetMethods().Where(method => method.ReturnType == typeof(Diagnostics.Problem))
            .Select(method => method.Invoke(null, [.. method.GetParameters().Select(each => Sample(each.ParameterType))]))
            .Cast<Diagnostics.Problem>().Select(problem => problem.Number);
        var entries = File.ReadLines(Models.Beside("docs", "diagnostics.md"))
            .Where(line => line.StartsWith("| ZVA", StringComparison.Ordinal))
            .Select(line => int.Parse(line.AsSpan(5, 3), System.Globalization.CultureInfo.InvariantCulture));
        Assert.Equal(codes.Distinct().Order(), entries.Where(number => number < 600));
    }
}
