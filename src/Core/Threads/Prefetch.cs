using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SwarmActors.Core.Threads;

/// <summary>With thousands of cars, waiting for memory takes longer than the arithmetic.</summary>
internal static class Prefetch
{
    private const int Line = 64;

    /// <summary>
    /// Tells the processor that an object will be needed soon, with what lies after it: the objects that its constructor made.
    /// It reads nothing and cannot fault, so a wrong guess costs only time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Hint(object? item, int bytes = Line)
    {
        var address = (byte*)Unsafe.As<object?, nint>(ref item);
        for (var offset = 0; Sse.IsSupported && offset <= bytes; offset += Line)
            Sse.Prefetch0(address + offset);
    }
}
