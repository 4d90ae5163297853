using System.Text.Json;
using Zva.Cli.Output;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>The members that several studies write into the current object.</summary>
internal static class StudyJson
{
    public static void WriteFigure(this Utf8JsonWriter json, string key, string name, Figure figure)
    {
        json.WriteString(key, name);
        json.WriteInterval(figure);
    }

    public static void WriteInterval(this Utf8JsonWriter json, string name, Figure figure)
    {
        json.WriteStartObject(name);
        json.WriteInterval(figure);
        json.WriteEndObject();
    }

    public static void WriteInterval(this Utf8JsonWriter json, Figure figure)
    {
        json.WriteReal("value", figure.Value);
        json.WriteReal("low", figure.Low);
        json.WriteReal("high", figure.High);
    }

    /// <summary>Writes an estimate, or else a null value and the error that took its place.</summary>
    public static void WriteOutcome(
        this Utf8JsonWriter json, string measure, Estimate? estimate, Notice? error, Estimator? estimator = null)
    {
        if (estimate is not null)
        {
            json.WriteEstimate(estimate);
            return;
        }

        json.WriteString("measure", measure);
        json.WriteString("estimator", estimator?.ToString());
        json.WriteNull("value");
        json.WriteStartObject("error");
        json.WriteString("code", error!.Code);
        json.WriteString("message", error.Message);
        json.WriteEndObject();
    }
}
