using System.Runtime.InteropServices;

namespace ProstheticController.Devices.Lsl;

/// <summary>As in the library's <c>lsl_channel_format_t</c>.</summary>
internal enum LslFormat
{
    Double = 2,
    Text = 3,
}

/// <summary>The C interface of liblsl. It talks to the whole network, so it is loaded only by <see cref="Load"/>.</summary>
internal static unsafe partial class LibLsl
{
    /// <summary>Its <c>lsl_timeout_error</c>, which is no more than silence.</summary>
    public const int TimedOut = -1;

    private const string Name = "lsl";

    private static readonly Lock Loading = new();
    private static bool _isLoaded;

    public static double NowS => lsl_local_clock();

    /// <exception cref="InputException">It is not installed, or cannot be loaded.</exception>
    public static void Load()
    {
        lock (Loading)
        {
            if (!_isLoaded)
            {
                nint library = Find();
                NativeLibrary.SetDllImportResolver(typeof(LibLsl).Assembly, (name, _, _) => name == Name ? library : 0);
                _isLoaded = true;
            }
        }
    }

    /// <summary>The text of an element's child, such as a channel's unit; empty if it has none.</summary>
    public static string ValueIn(nint element, string child) =>
        Marshal.PtrToStringUTF8(lsl_child_value_n(element, child)) ?? "";

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int lsl_resolve_byprop(
        nint* found,
        uint most,
        string property,
        string value,
        int least,
        double timeoutS
    );

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_create_streaminfo(
        string name,
        string type,
        int channels,
        double rateHz,
        LslFormat format,
        string sourceId
    );

    [LibraryImport(Name)]
    public static partial void lsl_destroy_streaminfo(nint info);

    [LibraryImport(Name)]
    public static partial int lsl_get_channel_count(nint info);

    [LibraryImport(Name)]
    public static partial double lsl_get_nominal_srate(nint info);

    [LibraryImport(Name)]
    public static partial LslFormat lsl_get_channel_format(nint info);

    [LibraryImport(Name)]
    public static partial nint lsl_get_desc(nint info);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_child(nint element, string name);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_next_sibling_n(nint element, string name);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_append_child(nint element, string name);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_append_child_value(nint element, string name, string value);

    [LibraryImport(Name)]
    public static partial nint lsl_create_inlet(nint info, int bufferS, int chunk, int recovers);

    [LibraryImport(Name)]
    public static partial void lsl_destroy_inlet(nint inlet);

    [LibraryImport(Name)]
    public static partial nint lsl_get_fullinfo(nint inlet, double timeoutS, out int error);

    /// <summary>Returns the sample's time, or 0 if none came.</summary>
    [LibraryImport(Name)]
    public static partial double lsl_pull_sample_f(
        nint inlet,
        Span<float> sample,
        int channels,
        double timeoutS,
        out int error
    );

    [LibraryImport(Name)]
    public static partial nint lsl_create_outlet(nint info, int chunk, int buffered);

    [LibraryImport(Name)]
    public static partial void lsl_destroy_outlet(nint outlet);

    [LibraryImport(Name)]
    public static partial int lsl_push_sample_dt(nint outlet, ReadOnlySpan<double> sample, double atS);

    [LibraryImport(Name)]
    public static partial int lsl_push_sample_buft(nint outlet, byte** texts, uint* lengths, double atS);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint lsl_child_value_n(nint element, string name);

    [LibraryImport(Name)]
    private static partial double lsl_local_clock();

    /// <summary>A build that needs a newer C++ runtime than the system's gets it only if that is found first, at the start.</summary>
    private static nint Find()
    {
        try
        {
            return NativeLibrary.TryLoad("liblsl.so.2", out nint library)
                ? library
                : NativeLibrary.Load(Name, typeof(LibLsl).Assembly, searchPath: null);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            throw new InputException(
                "Lab Streaming Layer needs the library liblsl, which is missing or cannot be loaded",
                "install it with 'micromamba create -p ~/liblsl -c conda-forge liblsl', and start with LD_LIBRARY_PATH=~/liblsl/lib",
                error
            );
        }
    }
}
