// Like the libcuda.so in the stubs folder of NVIDIA's toolkit, which exists only to be linked against.
enum { STUB_LIBRARY = 34 };

int cuInit(int flags)
{
    return STUB_LIBRARY;
}

int cuGetErrorString(int error, const char **text)
{
    return STUB_LIBRARY;
}
