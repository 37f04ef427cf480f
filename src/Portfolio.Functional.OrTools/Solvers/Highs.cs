using System.Runtime.InteropServices;

namespace Portfolio.Functional.OrTools;

/// <summary>
/// The few functions of HiGHS's C interface that are used, from the copy that OR-Tools ships. OR-Tools' own wrapper of it cannot be
/// interrupted, and gives no count of its work.
/// </summary>
internal static partial class Highs
{
    public const int Ok = 0;
    public const int Error = -1;
    public const int RowWise = 2;
    public const int Minimize = 1;
    public const int FeasibleSolution = 2;

    // The statuses of a model. The first stands for any failure of the solver.
    public const int Failed = 4;
    public const int Optimal = 7;
    public const int Infeasible = 8;
    public const int UnboundedOrInfeasible = 9;
    public const int Unbounded = 10;
    public const int Unknown = 15;

    // The occasions for a callback.
    public const int SimplexInterrupt = 1;
    public const int ImprovingSolution = 4;
    public const int MipInterrupt = 6;

    private const string Library = "highs";

    static Highs() =>
        NativeLibrary.SetDllImportResolver(typeof(Highs).Assembly, (name, assembly, path) =>
            name == Library ? NativeLibrary.Load(FileName(), assembly, path) : 0
        );

    /// <param name="occasion">Why it is called.</param>
    /// <param name="message">Unused.</param>
    /// <param name="output">What <see cref="CallbackItem"/> reads.</param>
    /// <param name="input">A structure whose first field, an integer, asks the solver to stop.</param>
    /// <param name="user">Unused.</param>
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void Callback(int occasion, nint message, nint output, nint input, nint user);

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    /// <summary>Forgets the count of threads that an earlier run on this thread fixed.</summary>
    [LibraryImport(Library, EntryPoint = "Highs_resetGlobalScheduler")]
    public static partial void ResetScheduler(int blocking);

    /// <summary>Sets an option of any type from its text.</summary>
    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int PassModel(
        nint highs,
        int columns,
        int rows,
        int nonZeros,
        int format,
        int sense,
        double offset,
        [In] double[] costs,
        [In] double[] columnLower,
        [In] double[] columnUpper,
        [In] double[] rowLower,
        [In] double[] rowUpper,
        [In] int[] starts,
        [In] int[] indices,
        [In] double[] coefficients,
        [In] int[]? integrality
    );

    [LibraryImport(Library, EntryPoint = "Highs_setSolution")]
    public static partial int SetSolution(nint highs, [In] double[] values, nint rowValues, nint duals, nint rowDuals);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(nint highs, nint callback, nint user);

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, int occasion);

    [LibraryImport(Library, EntryPoint = "Highs_getCallbackDataOutItem", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint CallbackItem(nint output, string name);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int ModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs,
        [Out] double[] values,
        [Out] double[] reducedCosts,
        nint rowValues,
        nint rowDuals
    );

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_getInt64InfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out long value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string name, out double value);

    private static string FileName()
    {
        if (OperatingSystem.IsWindows())
            return "highs.dll";
        return OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
    }
}
