using System.Runtime.CompilerServices;
using Zva.Compiler;

namespace Zva.Generators.Tests;

/// <summary>The package Zva.Compiler, through its public surface.</summary>
public class CompilerTests
{
    private const string Pair = """
        model Pair
        param λ = 0.001
        param spare: int = 2
        param unused = 2 * λ
        component Unit[spare] { fail λ  repair 0.1 }
        down when Unit.up == 0
        measure Life = mttf
        measure Outage = unavailability
        """;

    [Fact]
    public void A_text_loads_with_its_warnings_and_extra_estimators()
    {
        var loaded = new ModelSource(Pair, "models/pair.zva").Load(new() { Estimators = ["bfb(bias = 0.3)"] });

        Assert.Equal(51500, loaded.Model.Measures[0].Estimate().Value, 1e-3);
        Assert.Equal(0.3, loaded.Model.Estimators["bfb(bias = 0.3)"].Estimator!.Bias);
        Assert.StartsWith("models/pair.zva(4,7): warning ZVA5", Assert.Single(loaded.Warnings).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Errors_have_their_places()
    {
        var source = new ModelSource(Pair.Replace("fail λ", "fail μ", StringComparison.Ordinal));
        var error = Assert.Single(Assert.Throws<CompileException>(() => source.Check()).Diagnostics);
        var inFlag = Assert.Throws<CompileException>(() => new ModelSource(Pair).Load(new() { Estimators = ["crude(bias = 0.9)"] }));

        Assert.Equal((true, "μ"), (error.IsError, source.Line(error.Line)!.Substring(error.Column - 1, error.Length)));
        Assert.Equal(("crude(bias = 0.9)", 7), (inFlag.Diagnostics[0].Fragment, inFlag.Diagnostics[0].Column));
        Assert.Equal(48, ModelSource.Evaluate("2 days"));
        Assert.Throws<CompileException>(() => ModelSource.Evaluate("2 +"));
    }

    [Fact]
    public void A_checked_model_exports_with_other_parameters()
    {
        var model = new ModelSource(Pair).Check();
        var export = model.Export(ExportFormat.Prism, new Dictionary<string, double> { ["spare"] = 7 }, ["Outage"]);

        Assert.Equal([0.001, 2, 0.002], model.Parameters.Select(parameter => parameter.Value));
        Assert.Contains("[0..7]", export.Model, StringComparison.Ordinal);
        Assert.DoesNotContain("Life", export.Properties, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => model.Export(ExportFormat.Jani, new Dictionary<string, double> { ["spare"] = 0.5 }));
        Assert.Throws<ArgumentException>(() => model.Export(ExportFormat.Jani, measures: ["Missing"]));
        Assert.Throws<CompileException>(() => model.Export(ExportFormat.Jani, new Dictionary<string, double> { ["spare"] = -1 }));
    }

    [Fact]
    public void A_run_time_error_names_its_file_line_and_code()
    {
        var model = new ModelSource(Pair, "models/pair.zva").Load().Model;
        var error = Assert.Throws<ModelException>(() => model.WithParameters(new Dictionary<string, double> { ["spare"] = -1 }));

        Assert.Equal("pair.zva", error.File);
        Assert.Contains("pair.zva(5,16): error ZVA803: ", error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(@"C:\models\pair.zva", true)]
    [InlineData("a\"b.zva", false)]
    [InlineData("a\nclass B {}.zva", false)]
    public void Rates_map_to_their_lines_where_the_path_allows(string path, bool isMapped)
    {
        var source = new ModelSource(Pair, path);

        Assert.Equal(isMapped, source.Check().ToCSharp().Contains($"#line 5 \"{path}\"", StringComparison.Ordinal));
        Assert.Equal("Pair", source.Load().Model.Name);
    }

    [Fact]
    public void Cancellation_ends_the_front_end_and_the_emitter()
    {
        var cancelled = new CancellationToken(canceled: true);

        Assert.ThrowsAny<OperationCanceledException>(() => new ModelSource(Pair).Check(cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => Emit.ModelEmitter.Emit(Support.Models.Lower(Pair), cancellation: cancelled));
    }

    [Fact]
    public void A_collectible_model_is_freed()
    {
        var assembly = LoadAndEstimate();
        for (int i = 0; i < 20 && assembly.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(assembly.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference LoadAndEstimate()
    {
        var model = new ModelSource(Pair).Load(new() { IsCollectible = true }).Model;
        Assert.Equal(51500, model.Measures[0].Estimate(new() { Estimator = new(Method.Zva), Threads = 1 }).Value, 1000.0);
        return new(model.GetType().Assembly, trackResurrection: true);
    }
}
