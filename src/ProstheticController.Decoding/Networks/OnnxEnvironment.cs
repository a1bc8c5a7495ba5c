using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace ProstheticController.Decoding.Networks;

/// <summary>ONNX Runtime's process-wide set-up: it logs nothing, and reports nothing to its maker.</summary>
internal static partial class OnnxEnvironment
{
    public static void Create()
    {
        // By the time that DisableTelemetryEvents can be called, the runtime has stored a device id and queued a report.
        // Native code does not see what .NET's own SetEnvironmentVariable sets.
        if (!OperatingSystem.IsWindows() && setenv("ORT_DISABLE_TELEMETRY", "1", overwrite: 1) != 0)
        {
            throw new InvalidOperationException("ONNX Runtime's telemetry cannot be switched off");
        }

        // Failures reach us as exceptions; the runtime's own log would only repeat them on standard error.
        var options = new EnvironmentCreationOptions
        {
            logId = "prosthetic",
            logLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        OrtEnv.CreateInstanceWithOptions(ref options).DisableTelemetryEvents();
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);
}
