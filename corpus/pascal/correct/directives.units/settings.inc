{$define included}
const greeting = 'hello';
