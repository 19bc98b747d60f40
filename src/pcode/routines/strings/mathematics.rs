//! The routines of mathematics that the library units declare.

macro_rules! mathematics_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
            // Functions. One fails where finite arguments have no finite result.
            0xfda0 strings::sine: Sine "sin" "seno" [] (Real -> Real) {fails(Reported)}
                "The sine."
                "El seno.";
            0xfda1 strings::cosine: Cosine "cos" "coseno" [] (Real -> Real) {fails(Reported)}
                "The cosine."
                "El coseno.";
            0xfda2 strings::tangent: Tangent "tan" "tangente" [] (Real -> Real) {fails(Reported)}
                "The tangent."
                "La tangente.";
            0xfda3 strings::arc_sine: ArcSine "arcsin" "arcoseno" [] (Real -> Real) {fails(Reported)}
                "The arc sine. Fails outside -1 to 1."
                "El arco seno. Falla fuera de -1 a 1.";
            0xfda4 strings::arc_cosine: ArcCosine "arccos" "arcocoseno" [] (Real -> Real) {fails(Reported)}
                "The arc cosine. Fails outside -1 to 1."
                "El arco coseno. Falla fuera de -1 a 1.";
            0xfda5 strings::arc_tangent: ArcTangent "arctan" "arcotangente" [] (Real -> Real) {fails(Reported)}
                "The arc tangent."
                "El arco tangente.";
            0xfda6 strings::arc_tangent_of_point: ArcTangentOfPoint "arctan2" "arcotangente2" [] (Real Real -> Real)
                {fails(Reported)}
                "The angle of a point, given its y and its x."
                "El ángulo de un punto, dadas su y y su x.";
            0xfda7 strings::hyperbolic_sine: HyperbolicSine "sinh" "senh" [] (Real -> Real) {fails(Reported)}
                "The hyperbolic sine."
                "El seno hiperbólico.";
            0xfda8 strings::hyperbolic_cosine: HyperbolicCosine "cosh" "cosenoh" [] (Real -> Real) {fails(Reported)}
                "The hyperbolic cosine."
                "El coseno hiperbólico.";
            0xfda9 strings::hyperbolic_tangent: HyperbolicTangent "tanh" "tangenteh" [] (Real -> Real)
                {fails(Reported)}
                "The hyperbolic tangent."
                "La tangente hiperbólica.";
            0xfdaa strings::area_sine: AreaSine "arcsinh" "arcosenoh" [] (Real -> Real) {fails(Reported)}
                "The inverse hyperbolic sine."
                "El seno hiperbólico inverso.";
            0xfdab strings::area_cosine: AreaCosine "arccosh" "arcocosenoh" [] (Real -> Real) {fails(Reported)}
                "The inverse hyperbolic cosine."
                "El coseno hiperbólico inverso.";
            0xfdac strings::area_tangent: AreaTangent "arctanh" "arcotangenteh" [] (Real -> Real) {fails(Reported)}
                "The inverse hyperbolic tangent."
                "La tangente hiperbólica inversa.";
            0xfdad strings::exponential: Exponential "exp" "exponencial" [] (Real -> Real) {fails(Reported)}
                "The exponential. Fails if it is too large."
                "La exponencial. Falla si es demasiado grande.";
            0xfdae strings::logarithm: Logarithm "ln" "logaritmo" [] (Real -> Real) {fails(Reported)}
                "The natural logarithm. Fails unless the real is positive."
                "El logaritmo natural. Falla si el real no es positivo.";
            0xfdaf strings::decimal_logarithm: DecimalLogarithm "log10" "logaritmo10" [] (Real -> Real)
                {fails(Reported)}
                "The logarithm to base 10."
                "El logaritmo en base 10.";
            0xfdb0 strings::binary_logarithm: BinaryLogarithm "log2" "logaritmo2" [] (Real -> Real) {fails(Reported)}
                "The logarithm to base 2."
                "El logaritmo en base 2.";
            0xfdb1 strings::logarithm_to_base: LogarithmToBase "log.base" "logaritmo.base" [] (Real Real -> Real)
                {fails(Reported)}
                "The logarithm of the top, to the base under it."
                "El logaritmo de la cima, en la base de la subcima.";
            0xfdb2 strings::power: Power "power" "potencia" [] (Real Real -> Real) {fails(Reported)}
                "A real to the power of the top."
                "Un real elevado a la cima.";
            0xfdb3 strings::hypotenuse: Hypotenuse "hypot" "hipotenusa" [] (Real Real -> Real) {fails(Reported)}
                "The hypotenuse of two sides."
                "La hipotenusa de dos catetos.";
            0xfdb4 strings::reciprocal: Reciprocal "reciprocal" "inverso" [] (Real -> Real) {fails(Reported)}
                "One divided by a real. Fails on zero."
                "Uno dividido por un real. Falla con cero.";
            0xfdb5 strings::whole_part: WholePart "int.r" "parte.entera" [] (Real -> Real) {fails(Reported)}
                "The whole part of a real."
                "La parte entera de un real.";
            0xfdb6 strings::fraction: Fraction "frac.r" "parte.decimal" [] (Real -> Real) {fails(Reported)}
                "The fractional part of a real."
                "La parte decimal de un real.";
            0xfdb7 strings::floor: Floor "floor.r" "suelo" [] (Real -> Real) {fails(Reported)}
                "A real, rounded down."
                "Un real, redondeado hacia abajo.";
            0xfdb8 strings::ceiling: Ceiling "ceil.r" "techo" [] (Real -> Real) {fails(Reported)}
                "A real, rounded up."
                "Un real, redondeado hacia arriba.";
            0xfdb9 strings::real_remainder: RealRemainder "rem.r" "resto.r" [] (Real Real -> Real) {fails(Reported)}
                "The remainder of two reals."
                "El resto de dos reales.";
            0xfdba strings::round_to: RoundTo "round.to" "redondea.a" [] (Real Real -> Real) {fails(Reported)}
                "A real, rounded to ten to the power of the top. A half goes to the even digit."
                "Un real, redondeado a diez elevado a la cima. La mitad va a la cifra par.";
            0xfdbb strings::round_away_to: RoundAwayTo "round.away.to" "redondea.fuera.a" [] (Real Real -> Real)
                {fails(Reported)}
                "A real, rounded to ten to the power of the top. A half goes away from zero."
                "Un real, redondeado a diez elevado a la cima. La mitad se aleja del cero.";

            // Comparing and choosing.
            0xfdbc strings::sign: Sign "sign.r" "signo" [] (Real -> Int) {}
                "-1, 0 or 1, as a real is negative, zero or positive."
                "-1, 0 o 1, según un real sea negativo, cero o positivo.";
            0xfdbd strings::compare_reals: CompareReals "compare.r" "compara.r" [] (Real Real Real -> Int) {}
                "The sign of the difference of two reals, or 0 within a tolerance. A tolerance of 0 stands for twelve digits."
                "El signo de la diferencia de dos reales, o 0 dentro de una tolerancia. Una tolerancia de 0 equivale a doce cifras.";
            0xfdbe strings::int_between: IntBetween "between.i" "entre" [] (Int Int Int -> Int) {}
                "Whether an integer lies within two bounds."
                "Si un entero está entre dos cotas.";
            0xfdbf strings::real_between: RealBetween "between.r" "entre.r" [] (Real Real Real -> Int) {}
                "Whether a real lies within two bounds."
                "Si un real está entre dos cotas.";
            0xfdc0 strings::clamp_int: ClampInt "clamp.i" "acota" [] (Int Int Int -> Int) {}
                "The nearest to an integer within two bounds."
                "Lo más cercano a un entero entre dos cotas.";
            0xfdc1 strings::clamp_real: ClampReal "clamp.r" "acota.r" [] (Real Real Real -> Real) {}
                "The nearest to a real within two bounds."
                "Lo más cercano a un real entre dos cotas.";
            0xfdc2 strings::choose_int: ChooseInt "choose.i" "elige" [] (Int Int Int -> Int) {}
                "The lower integer if a condition holds, or else the upper."
                "El entero inferior si se cumple una condición, y si no el superior.";
            0xfdc3 strings::choose_real: ChooseReal "choose.r" "elige.r" [] (Int Real Real -> Real) {}
                "The lower real if a condition holds, or else the upper."
                "El real inferior si se cumple una condición, y si no el superior.";
            0xfdc4 strings::divide_with_remainder: DivideWithRemainder "div.rem" "divide.resto" [] (Int Int Address Address ->)
                {writes(Arguments(&[2, 3])) fails(Reported)}
                "Stores the quotient and the remainder of two integers. Fails on a divisor of zero."
                "Guarda el cociente y el resto de dos enteros. Falla si el divisor es cero.";
            0xfdc5 strings::count_bits: CountBits "bit.count" "bits.cuenta" [] (Int Int -> Int) {}
                "Of an integer's bits that are 1: how many they are (0), the lowest (1) or the highest (2), which is 255 if there is none."
                "De los bits a 1 de un entero: cuántos son (0), el más bajo (1) o el más alto (2), que es 255 si no hay ninguno.";

            // Arrays of numbers.
            0xfdc6 strings::int_statistic: IntStatistic "statistic.i" "estadistico" [] (Span Int -> Int)
                {reads(Arguments(&[0])) fails(Reported)}
                "The sum (0), the least (1) or the greatest (2) of the integers in a span."
                "La suma (0), el menor (1) o el mayor (2) de los enteros de un tramo.";
            0xfdc7 strings::int_mean: IntMean "mean.i" "media" [] (Span -> Real)
                {reads(Arguments(&[0])) fails(Reported)}
                "The mean of the integers in a span."
                "La media de los enteros de un tramo.";
            0xfdc8 strings::real_statistic: RealStatistic "statistic.r" "estadistico.r" [] (Span Int -> Real)
                {reads(Arguments(&[0])) fails(Reported)}
                "The sum (0), least (1), greatest (2), sum of squares (3), mean (4), or variance of a sample (5) or population (6) of the reals in a span."
                "La suma (0), el menor (1), el mayor (2), la suma de cuadrados (3), la media (4) o la varianza muestral (5) o poblacional (6) de los reales de un tramo.";

            // Random numbers.
            0xfdc9 strings::seed: Seed "seed.get" "semilla" [] (-> Int) {does(Files)}
                "The seed of the random numbers."
                "La semilla de los números aleatorios.";
            0xfdca strings::set_seed: SetSeed "seed.set" "semilla.fija" [] (Int ->) {does(Files)}
                "Sets the seed of the random numbers."
                "Fija la semilla de los números aleatorios.";
            0xfdcb strings::random_int: RandomInt "random.i" "azar" [] (Int -> Int) {does(Files)}
                "A random integer from 0 up to a bound of 32 bits."
                "Un entero al azar entre 0 y una cota de 32 bits.";
            0xfdcc strings::random_wide: RandomWide "random.wide" "azar.ancho" [] (Int -> Int) {does(Files)}
                "A random integer from 0 up to a bound of 64 bits."
                "Un entero al azar entre 0 y una cota de 64 bits.";
            0xfdcd strings::random_between: RandomBetween "random.between" "azar.entre" [] (Int Int -> Int)
                {does(Files)}
                "A random integer from the lesser of two bounds up to the greater."
                "Un entero al azar entre la menor de dos cotas y la mayor.";
            0xfdce strings::random_real: RandomReal "random.r" "azar.r" [] (-> Real) {does(Files)}
                "A random real from 0 up to 1."
                "Un real al azar entre 0 y 1.";
            0xfdcf strings::random_normal: RandomNormal "random.normal" "azar.normal" [] (Real Real -> Real)
                {does(Files)}
                "A random real of the normal distribution with a mean and a deviation."
                "Un real al azar de la distribución normal con una media y una desviación.";
        }
    };
}

pub(crate) use mathematics_routines;
