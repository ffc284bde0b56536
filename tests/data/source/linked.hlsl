// A session has its own copy of a program with class linkage.
interface Light { float glow(); };
class Lamp : Light { float power; float glow() { return power; } };

Light light;
Lamp lamp;
RWStructuredBuffer<float> output;

[numthreads(1, 1, 1)]
void main()
{
    output[0] = light.glow();
}
