using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Zva.Cli.Output;

/// <summary>
/// The parts that every command's <c>--json</c> shares. It is written member by member, since reflection is slow to start.
/// </summary>
internal static class Json
{
    /// <summary>Prints one object, which starts with the model's name and parameters, and ends with the warnings about it.</summary>
    public static void Write(TextWriter writer, Subject model, Action<Utf8JsonWriter> members) =>
        Stream(writer, model, (json, _) => members(json));

    /// <summary>The same for members that come slowly. They are given a way to print what is written so far.</summary>
    public static void Stream(TextWriter writer, Subject model, Action<Utf8JsonWriter, Action> members)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("model", model.Name);
            json.WriteStartObject("parameters");
            foreach (var parameter in model.Values)
            {
                json.WriteReal(parameter.Name, parameter.Value);
            }

            json.WriteEndObject();
            members(json, () =>
            {
                json.Flush();
                writer.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
                writer.Flush();
                buffer.Clear();
            });
            json.WriteObjects("diagnostics", model.Warnings, notice =>
            {
                json.WriteString("code", notice.Code);
                json.WriteString("message", notice.Message);
                json.WriteString("source", notice.Origin);
                json.WriteNumber("line", notice.Line);
                json.WriteNumber("column", notice.Column);
            });
            json.WriteEndObject();
        }

        writer.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    /// <summary>Writes an array of objects, and does something after each.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members, Action? after = null)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
            after?.Invoke();
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a number, or null for NaN and infinity.</summary>
    public static void WriteReal(this Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    /// <summary>Writes an estimate's members into the current object, with any notes beyond its own.</summary>
    public static void WriteEstimate(this Utf8JsonWriter json, Estimate estimate, params IEnumerable<string> notes)
    {
        json.WriteString("measure", estimate.Measure);
        json.WriteString("estimator", estimate.Estimator.ToString());
        json.WriteReal("value", estimate.Value);
        json.WriteReal("low", estimate.Low);
        json.WriteReal("high", estimate.High);
        json.WriteReal("confidence", estimate.Confidence);
        json.WritePropertyName("runs");
        json.WriteRawValue(double.IsFinite(estimate.Runs) ? estimate.Runs.ToString("f0", CultureInfo.InvariantCulture) : "null",
            skipInputValidation: true);
        json.WriteReal("relativeVariance", estimate.RelativeVariance);
        json.WriteReal("seconds", estimate.Seconds);
        json.WriteWarnings(estimate.Warnings);
        json.WriteTexts("notes", estimate.Notes.Concat(notes));
        json.WriteString("basis", estimate.Basis.ToString().ToLowerInvariant());
        json.WriteBoolean("infinite", double.IsPositiveInfinity(estimate.Value));
    }

    public static void WriteWarnings(this Utf8JsonWriter json, IEnumerable<Warning> warnings) =>
        json.WriteObjects("warnings", warnings, warning =>
        {
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
        });

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }
}
